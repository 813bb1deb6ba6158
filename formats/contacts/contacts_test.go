package contacts

import (
	"bytes"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"ictus/analysis/anatomy"
	"ictus/internal/fixture"
)

var planted = []anatomy.Contact{{Name: "A'1", Position: r3.Vec{X: -31.25, Y: 2, Z: 15.625}}, {Name: "A'2", Position: r3.Vec{X: -62.5, Y: 2, Z: 0}}}

func TestLayoutsGiveTheSameContacts(t *testing.T) {
	for _, content := range []string{
		"name\tx\ty\tz\nA'1\t-31.25\t2\t15.625\nA'2\t-62.5\t2\t0\n",
		"Implantation, left side\n\nContact;X (mm);Y (mm);Z (mm)\nA'1;-31,25;2;15,625\nA'2;−62,5;2;0\n;;;\n",
		"A'1 -31.25 2 15.625\nA'2  -62.5 2 0",
		"A'1 -31,25 2 15,625\nA'2 -62,5 2 0",
		"A'1,-31.25,2,15.625,0.8,insula\nA'2,-62.5,2,0,0.8,insula",
		"-31.25,2,15.625,A'1\n-62.5,2,0,A'2",
		"# name x y z\nA'1 -31.25 2 15.625\n# a comment\nA'2 -62.5 2 0",
		"#,Label,R,A,S\n1,A'1,-31.25,2,15.625\n2,A'2,-62.5,2,0",
		"mni_z,mni_y,mni_x,Channel Name\n15.625,2,-31.25,A'1\n0,2,-62.5,A'2",
		"name,mniX,mniY,mniZ,x,y,z\nA'1,1,1,1,-31.25,2,15.625\nA'2,1,1,1,-62.5,2,0",
		"electrode,contact,x,y,z\nA',1,-31.25,2,15.625\nA',2,-62.5,2,0",
		"name,x [cm],y [cm],z [cm]\nA'1,-3.125,0.2,1.5625\nA'2,-6.25,0.2,0",
	} {
		if got, err := parse(strings.NewReader(content), declaration{}); err != nil || !slices.Equal(got.Contacts, planted) || got.Skipped != nil || got.Warnings != nil {
			t.Errorf("%q: %+v, %v", content, got, err)
		}
	}
}

func TestWrongUnitsAreNoticedAndSaid(t *testing.T) {
	for content, want := range map[string]string{
		"name,x,y,z\nA'1,-0.03125,0.002,0.015625\nA'2,-0.0625,0.002,0": "read as metres",
		"name,x_m,y_m,z_m\nA'1,-31.25,2,15.625\nA'2,-62.5,2,0":         "read as mm",
	} {
		if got, err := parse(strings.NewReader(content), declaration{}); err != nil || !slices.Equal(got.Contacts, planted) || !strings.Contains(fmt.Sprint(got.Warnings), want) {
			t.Errorf("%q: %+v, %v", content, got, err)
		}
	}
}

func TestRefusals(t *testing.T) {
	for content, want := range map[string]string{
		"name,x,y,z\nA1,1,two,3":                   `line 2 has "two" for y`,
		"name,x,y,z\nA1,1,5,2,5,3,5":               "more cells than the header",
		"name,x,y,z\nA1,1,2,3\nA1,4,5,6":           "both line 2 and line 3",
		"name,x,y,z\n,1,2,3":                       "no name",
		"name,x,y,z\nA1,n/a,n/a,n/a":               "no row has a position",
		"name,x,y,z\nA1,35816,2,3":                 "cannot be in a head",
		"label,u,v,w\nA1,1,2,3":                    "no headings x, y and z",
		"name,x,y,z,LPS\nA1,1,2,3":                 "swap left and right",
		"A1,1,10.5,2.5,3.5\nA2,2,11.5,2.5,3.5":     "no header",
		"name,ct x,ct y,ct z,mni x,mni y,mni z\n":  "several sets",
		"onset\tduration\ttrial_type\n1\t2\tonset": "needs the columns",
	} {
		if _, err := parse(strings.NewReader(content), declaration{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", content, err, want)
		}
	}
}

func TestRealTables(t *testing.T) {
	for file, want := range map[string][2]int{
		"ecog-anatomy/contacts.tsv":                                              {394, 0},
		"bids/sub-bp_ses-01_space-ACPC_electrodes.tsv":                           {47, 0},
		"bids/sub-HUP060_ses-presurgery_acq-seeg_space-fsaverage_electrodes.tsv": {38, 21},
	} {
		got, err := Read(fixture.Shared(t, file))
		if err != nil {
			t.Fatal(err)
		}
		if counts := [2]int{len(got.Contacts), len(got.Skipped)}; counts != want || (got.Warnings != nil) != strings.Contains(file, "HUP060") {
			t.Errorf("%s: %v contacts and skipped rows, %v", file, counts, got.Warnings)
		}
	}
}

func TestWriteReadsBack(t *testing.T) {
	want := append(slices.Clone(planted), anatomy.Contact{Name: "=B 1", Position: r3.Vec{X: 1}})
	var b bytes.Buffer
	if err := Write(&b, want); err != nil {
		t.Fatal(err)
	}
	if got, err := parse(&b, declaration{}); err != nil || !slices.Equal(got.Contacts, want) {
		t.Error(got, err)
	}
}

func FuzzParse(f *testing.F) {
	f.Add("title\nname;x (mm);y (mm);z (mm)\n\"A'1\";1,5;2;n/a\nA2;1;2;3\n")
	f.Add("# name x y z\nA1 1 2 3\n")
	f.Add(fcsv)
	f.Fuzz(func(t *testing.T, content string) {
		if got, err := parse(strings.NewReader(content), declaration{}); err == nil && len(got.Contacts) == 0 {
			t.Error("no contacts and no error")
		}
	})
}

func ExampleWrite() {
	if err := Write(os.Stdout, []anatomy.Contact{{Name: "A'1", Position: r3.Vec{X: -21.5, Y: -4, Z: -18}}}); err != nil {
		panic(err)
	}
	// Output:
	// name	x	y	z
	// A'1	-21.5	-4	-18
}
