package ui

import (
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/storage"
	"gonum.org/v1/gonum/spatial/r3"

	"ictus/analysis/anatomy"
	"ictus/formats/nifti"
	"ictus/internal/casefile"
	"ictus/internal/figure"
	"ictus/internal/fixture"
	"ictus/internal/study/onset"
	"ictus/ui/internal/host"
	"ictus/ui/internal/plot"
)

func (u *user) dropFile(name string) {
	u.drop([]fyne.URI{storage.NewFileURI(u.path(name))})
	u.settle()
}

// electrode returns the positions of an electrode's contacts, or nil.
func (u *user) electrode(name string) []r3.Vec {
	for _, e := range u.State().Implant().Value.Electrodes {
		if e.Name == name {
			return e.Positions()
		}
	}
	return nil
}

func TestTheImportCheck(t *testing.T) {
	u := marked(t)
	fixture.Put(t, u.path("contacts.tsv"), []byte("name\tx\ty\tz\nA1\t-20\t0\t20\nA2\t-30\t0\t20\nA3\t-40\t0\t20\nZ1\t30\t-40\t20\n"))
	u.dropFile("contacts.tsv")
	says(t, u.dialogText(), "3 of 4 contacts match", "No channel is named Z1", "no position: A4")
	pictures := find[*plot.Plot](u.dialog())
	equal(t, "the number of pictures", len(pictures), 3)
	for _, p := range pictures {
		if f, ok := p.Figure().(figure.Brain); !ok || len(f.Implant.Get().Electrodes) == 0 {
			t.Errorf("a picture shows no contacts: %s", words(p))
		}
	}
	u.click("Cancel")
	equal(t, "the contacts after Cancel", len(u.State().Implantation.Contacts), 0)

	u.dropContacts("contacts.tsv")
	equal(t, "electrode A", u.electrode("A"), []r3.Vec{{X: -20, Z: 20}, {X: -30, Z: 20}, {X: -40, Z: 20}})
	fixture.Put(t, u.path("letter.tsv"), []byte("Dear colleague,\nthank you.\n"))
	u.dropFile("letter.tsv")
	says(t, u.dialogText(), "Loading the contacts failed", "no columns of positions")
	u.click("Close")
	equal(t, "the contacts after a bad table", len(u.electrode("A")), 3)
	u.press(control(fyne.KeyZ))
	equal(t, "the contacts after an undo", len(u.State().Implantation.Contacts), 0)
}

func TestASecondImplantationIsShownBesideTheFirst(t *testing.T) {
	u := implanted(t)
	plan := []anatomy.Contact{{Name: "N1", Position: r3.Vec{X: -30, Y: 20}}, {Name: "N2", Position: r3.Vec{X: -34, Y: 20}}}
	u.must(u.Session.SetSecondImplantation(casefile.SecondImplantation{Implantation: casefile.NewImplantation("plan", u.State().Anatomy().Value.OwnFrame(), plan)}))
	equal(t, "the brain's notice", u.notice("brain"), "")
	if _, f := shown[figure.Brain](u, "brain"); f.SecondImplantation.Implant.Get() == nil || f.SecondImplantation.Implant.Get().Electrodes[0].Name != "N" {
		t.Error("the second implantation is not drawn")
	}
}

func TestPlacingAnElectrodeWithNoScan(t *testing.T) {
	u := marked(t)
	u.menu("File", "Contacts", "Place electrodes")
	f, _ := u.slices()
	tip, entry := r3.Vec{X: -20, Y: f.Position.Y, Z: 10}, r3.Vec{X: -60, Y: f.Position.Y, Z: 40}
	u.tap(u.onSlice(coronal, tip))
	u.click("Tip is here")
	u.tap(u.onSlice(coronal, entry))
	u.click("Entry is here")
	says(t, words(u.Window.Content()), "A is placed as clicked")
	placed := u.electrode("A")
	equal(t, "the number of contacts", len(placed), 4)
	for i, p := range placed {
		want := r3.Add(tip, r3.Scale(3.5*float64(i), r3.Vec{X: -0.8, Z: 0.6}))
		near(t, "a contact's distance from its place", r3.Norm(r3.Sub(p, want)), 0, 0.01)
	}
	u.click("Done")
	u.onBrain("A1-A2") // fails unless it is to be seen
	u.press(control(fyne.KeyZ))
	equal(t, "the contacts after an undo", len(u.electrode("A")), 0)
}

func TestARegionLeadsToItsPeak(t *testing.T) {
	u := implanted(t)
	u.press(char('>'), char('>'), char('>'))
	p, f := shown[figure.Regions](u, "regions")
	var sides []string
	for _, peak := range f.Peaks() {
		if side, _, _ := strings.Cut(peak.Region, " "); peak.Significant > 0 {
			sides = append(sides, side)
		}
	}
	if !slices.Contains(sides, "Right") {
		t.Errorf("6 s after the onset, the significant regions are %q", sides)
	}
	u.press(char('<'), char('<'), char('<'))
	_, f = shown[figure.Regions](u, "regions")
	first := f.Peaks()[0]
	says(t, first.Region, "Left")
	u.tap(spot{p, f.Layout(p.Bounds()).Box(0).Center()})
	u.wantCrosshair("after a click on the first region", f.Where(first))
	says(t, u.view().Trace, "A")
}

func TestRobustnessKeepsThePlantedChannelOnTop(t *testing.T) {
	u := marked(t)
	p, f := shown[figure.Robustness](u, "trust")
	says(t, f.Verdict(), "A1-A2")
	l := f.Layout(p.Bounds(), f.Sorted())
	first := spotAt(p, l.X(0.5), u.rowY(l.Rows, rowNames(f.Sorted()), "A1-A2"))
	says(t, u.hover(first), "A1-A2", "as marked", "<0.001")
	u.tap(first)
	equal(t, "the selection", u.view().Trace, "A1-A2")
	u.rightClick(u.at(28, "A1-A2"), "Mark A1 bad")
	if _, f = shown[figure.Robustness](u, "trust"); strings.Contains(f.Verdict(), "A1-A2") {
		t.Errorf("with A1 bad, the verdict is %q", f.Verdict())
	}
}

func TestTheGroupMap(t *testing.T) {
	u := opened(t, fixture.Seizures(120, 30, 90))
	u.mark(casefile.Onset, 30, 30)
	u.mark(casefile.Baseline, 2, 22)
	alone := u.result("A1-A2").Value(onset.T)
	u.press(char('G'))
	says(t, u.notice("ranking"), string(onset.NeedGroup))
	u.click("Show one seizure")

	u.menu("Marks", "New seizure")
	u.mark(casefile.Onset, 90, 90)
	u.mark(casefile.Baseline, 62, 82)
	u.menu("Analysis", "Choose the group's seizures")
	first := find[*host.Tick](u.dialog())[0]
	first.SetChecked(false)
	u.click("Show the group")
	says(t, u.dialogText(), "two seizures or more")
	first.SetChecked(true)
	u.click("Show the group")
	_, table := shown[figure.Ranking](u, "ranking")
	says(t, table.Caption(), "2 seizures")
	if best := u.ranked()[0]; best.Trace.Name != "A1-A2" || best.Value(onset.T) <= alone {
		t.Errorf("the group's best is %s with t %g; one seizure gave %g", best.Trace.Name, best.Value(onset.T), alone)
	}
}

func TestExportedMapsPeakAtTheOnset(t *testing.T) {
	u := implanted(t)
	u.menu("Export", "Maps as NIfTI")
	u.fill("Name", "maps")
	u.submit()
	says(t, fixture.Listing(t, u.path("maps")), "t.nii.gz", "delay.nii.gz", "lh.cortex.t.func.gii", "rh.cortex.surf.gii")
	volume, err := nifti.Read(filepath.Join(u.path("maps"), "t.nii.gz"))
	fixture.Check(t, err)
	peak := slices.Index(volume.Data, slices.Max(volume.Data))
	for i, at := range volume.Voxels() {
		if i == peak {
			near(t, "the peak's distance from A1-A2", r3.Norm(r3.Sub(at, r3.Vec{X: -25, Z: 20})), 0, 10)
		}
	}
}
