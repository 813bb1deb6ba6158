package ui

import (
	"bytes"
	"path/filepath"
	"testing"

	"fyne.io/fyne/v2"

	"ictus/internal/casefile"
	"ictus/internal/figure/paint"
	"ictus/internal/fixture"
	"ictus/ui/internal/host"
)

func TestADamagedCaseOffersItsPreviousVersion(t *testing.T) {
	u := marked(t)
	u.must(u.Session.Flush())
	u.press(plain(fyne.KeyRight))
	u.restart()
	damaged := fixture.Contents(t, u.path("a.ictus"))[:200]
	fixture.Put(t, u.path("a.ictus"), damaged)
	u.openFile(u.path("a.ictus"))
	says(t, u.dialogText(), "The case is damaged", "previous version")
	u.click("Cancel")
	equal(t, "the file after Cancel", fixture.Contents(t, u.path("a.ictus")), damaged)

	u.openFile(u.path("a.edf"))
	u.click("Open the previous version")
	u.wantMark(casefile.Onset, 30, 30)
	u.wantMark(casefile.Baseline, 2, 22)
	aside, _ := filepath.Glob(u.path("a.ictus-data/damaged-*"))
	if len(aside) != 1 || !bytes.Equal(fixture.Contents(t, aside[0]), damaged) {
		t.Errorf("the damaged file is not kept in %v", aside)
	}
}

func TestAFaultInACallbackLeavesTheWindowOpen(t *testing.T) {
	u := marked(t)
	host.Survive = true
	defer func() { host.Survive = false }()
	u.plot("traces").OnTap = func(paint.Point, fyne.KeyModifier) { panic("in a click") }
	u.tap(u.at(28, "A1-A2"))
	says(t, u.status.said, "A fault in Ictus", "in a click")
	u.Post(func() { panic("in an update") })
	u.settle()
	says(t, u.status.said, "in an update")
	u.Go(func() func() { panic("in an export") })
	u.settle()
	says(t, u.dialogText(), "in an export")
	u.click("Close")
	u.press(plain(fyne.KeyRight))
	equal(t, "the next page's start", u.view().Traces.Start, 37)
}
