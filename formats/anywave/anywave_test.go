package anywave

import (
	"bytes"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"ictus/analysis/eeg"
	"ictus/formats/internal/header"
	"ictus/internal/fixture"
)

const (
	markers = "// AnyWave Marker File\nDébut\t-1\t12.5\t0\nspike\t3\t1.23457e+06\t0,25\tA'1-A'2,B 2,\t#ff0000\n\n\t7\t2\t0\t#00FF00\tC1\n"
	montage = `<?xml version="1.0" encoding="ISO-8859-1"?>
<!DOCTYPE AnyWaveMontage>
<Montage>
 <Channel name="A&apos;1"><type>SEEG</type><reference>A'2</reference><color>black</color><filters lowPass="-1" highPass="1" notch="-1"/></Channel>
 <Channel name="Hé1"><reference>AVG</reference></Channel>
 <Channel name="ECG"><reference/></Channel>
 <AsRecordedChannels><Channel name="A'1" type="SEEG"/></AsRecordedChannels>
</Montage>`
)

func saved(t *testing.T, content string) string {
	path := filepath.Join(t.TempDir(), "side")
	fixture.Put(t, path, []byte(content))
	return path
}

func TestEveryEncoding(t *testing.T) {
	for _, e := range []encoding.Encoding{unicode.UTF8, unicode.UTF8BOM, charmap.Windows1252, unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)} {
		encoded := func(content string) string {
			raw, err := e.NewEncoder().String(strings.ReplaceAll(content, "\n", "\r\n"))
			fixture.Check(t, err)
			return saved(t, raw)
		}
		if got, warnings, err := ReadMarkers(encoded(markers)); (warnings != nil) != (e == charmap.Windows1252) || !cmp.Equal(got, []eeg.Event{
			{Onset: 12.5, Text: "Début"}, {Onset: 1234570, Duration: 0.25, Text: "spike", Channels: []string{"A'1-A'2", "B 2"}}, {Onset: 2, Text: "7", Channels: []string{"C1"}},
		}) {
			t.Error(e, got, warnings, err)
		}
		if got, err := ReadBad(encoded("Hé1\n\n EEG A'2 \nHé1\n\"B3\";")); !slices.Equal(got, []string{"Hé1", "EEG A'2", "B3"}) {
			t.Error(e, got, err)
		}
		if got, err := ReadMontage(encoded(montage)); !slices.Equal(got, []eeg.Pair{{Channel: "A'1", Reference: "A'2"}, {Channel: "Hé1", Reference: "AVG"}, {Channel: "ECG"}}) {
			t.Error(e, got, err)
		}
	}
}

func TestWrittenFilesReadBack(t *testing.T) {
	var want []eeg.Event
	for i, text := range []string{"=1", "// note", `"quoted"`, "é", ""} {
		want = append(want, eeg.Event{Onset: 86400 + float64(i)/3, Duration: 1.0 / 1024, Text: text, Channels: []string{"A'1-A'2", "B2"}})
	}
	var b bytes.Buffer
	fixture.Check(t, WriteMarkers(&b, want))
	if got, _, err := ReadMarkers(saved(t, b.String())); !cmp.Equal(got, want) {
		t.Error(got, err)
	}
	for _, names := range [][]string{nil, {"A'1", "EEG B2-Ref"}} {
		b.Reset()
		fixture.Check(t, WriteBad(&b, names))
		if got, err := ReadBad(saved(t, b.String())); err != nil || !slices.Equal(got, names) {
			t.Error(got, err)
		}
	}
}

func TestBadLineCostsOnlyItself(t *testing.T) {
	for _, line := range []string{"b\t-1\t#DIV/0!\t0", "b\t-1\t1\x002\t0", "b\t-1\t1e18\t0", "b 2"} {
		got, warnings, err := ReadMarkers(saved(t, "a\t-1\t1\t0\n"+line+"\nc\t-1\t3\t0\n"))
		if !cmp.Equal(got, []eeg.Event{{Onset: 1, Text: "a"}, {Onset: 3, Text: "c"}}) || len(warnings) != 1 || !strings.Contains(warnings[0], "line 2 ") {
			t.Errorf("%q: %v, %v, %v", line, got, warnings, err)
		}
	}
}

func TestRefusals(t *testing.T) {
	for content, want := range map[string]string{
		"": "empty", "a,-1,2,0": "separated by tabs", "a\t-1\tsoon\t0": `line 1 has "soon" for the onset`, "a\t-1\t2\t-1": "negative duration", "a\x00bcdefgh": "not a text file",
	} {
		_, _, err := ReadMarkers(saved(t, content))
		fixture.Refused(t, err, want)
	}
	for content, want := range map[string]string{montage[:250]: "not a whole", "<html/>": "not a whole", "<Montage/>": "no traces", "<Montage><Channel/></Montage>": "names no channel"} {
		_, err := ReadMontage(saved(t, content))
		fixture.Refused(t, err, want)
	}
	_, err := ReadBad(saved(t, markers))
	fixture.Refused(t, err, "one name a line")
	fixture.Refused(t, WriteMarkers(&bytes.Buffer{}, []eeg.Event{{Onset: math.Inf(1)}}), "impossible time")
}

func FuzzMarkers(f *testing.F) {
	f.Add(markers)
	f.Fuzz(func(t *testing.T, content string) {
		events, _ := parseMarkers(content, &header.LostLines{})
		var b bytes.Buffer
		fixture.Check(t, WriteMarkers(&b, events))
		again, err := parseMarkers(b.String(), &header.LostLines{})
		if !slices.EqualFunc(events, again, func(a, b eeg.Event) bool { return a.Onset == b.Onset && a.Duration == b.Duration }) {
			t.Error(events, again, err)
		}
	})
}

func FuzzBad(f *testing.F) {
	f.Add("A1\n\"B 2\";\n// note\n")
	f.Fuzz(func(t *testing.T, content string) {
		if names, _ := parseBad(content); slices.Contains(names, "") {
			t.Error("an empty name")
		}
	})
}

func FuzzMontage(f *testing.F) {
	f.Add(montage)
	f.Fuzz(func(t *testing.T, content string) {
		if pairs, err := parseMontage(content); (err == nil) == (pairs == nil) {
			t.Error(pairs, err)
		}
	})
}

func ExampleWriteMarkers() {
	if err := WriteMarkers(os.Stdout, []eeg.Event{{Onset: 3600.0625, Text: "spike", Channels: []string{"A'1-A'2"}}}); err != nil {
		panic(err)
	}
	// Output:
	// // AnyWave Marker File
	// spike	-1	3600.0625	0	A'1-A'2
}
