package ui

import (
	"fmt"
	"slices"
	"testing"

	"ictus/analysis/eeg"
	"ictus/internal/fixture"
)

func recordingNamed(labels ...string) fixture.Recording {
	r := fixture.Recording{Segments: []eeg.Span{{To: 10}}}
	for i, label := range labels {
		r.Signals = append(r.Signals, fixture.Signal{Label: label, Rate: 256, At: fixture.Background(uint64(i))})
	}
	return r
}

func TestOneClickSettlesADoubtAboutChannels(t *testing.T) {
	var labels []string
	for n := 1; n <= 16; n++ {
		labels = append(labels, fmt.Sprint("T", n))
	}
	u := opened(t, recordingNamed(labels...))
	says(t, u.dialogText(), "Channel check", "T is paired as one line")
	u.click("Close")
	u.click("Check the channels…", "Grid with rows of 8")
	says(t, u.dialogText(), "Nothing is in doubt")
	u.click("Close")
	if names := u.traceNames(); len(names) != 14 || slices.Contains(names, "T8-T9") {
		t.Errorf("the traces are %v", names)
	}
}

func TestOneClickSwapsAMirroredTable(t *testing.T) {
	u := opened(t, recordingNamed("LA1", "LA2", "LA3", "RA1", "RA2", "RA3"))
	table := "name,mni_x,mni_y,mni_z\nLA1,20,0,20\nLA2,25,0,20\nLA3,30,0,20\nRA1,-22,0,20\nRA2,-27,0,20\nRA3,-32,0,20\n"
	fixture.Put(t, u.path("contacts.csv"), []byte(table))
	u.dropFile("contacts.csv")
	says(t, u.dialogText(), "Left and right may be swapped")
	u.click("Use these positions")
	u.click("Check the sides…", "Swap left and right", "Use these positions")
	equal(t, "the x of LA1", u.electrode("LA")[0].X, -20)
	equal(t, "the warning", u.State().Implant().Value.Warning(), "")
}

func TestContactsOfAnotherAnatomyWaitForAFrame(t *testing.T) {
	u := unmarked(t)
	fixture.Put(t, u.path("contacts.csv"), []byte("name,tkr R,tkr A,tkr S\nA1,-20,0,20\nA2,-25,0,20\n"))
	u.dropFile("contacts.csv")
	says(t, u.dialogText(), "No frame is chosen", "The contacts are in Surface RAS")
	u.click("Use these positions")
	equal(t, "the contacts in the case", len(u.State().Implantation.Contacts), 0)
}
