package contacts

import (
	"slices"
	"testing"

	"github.com/xuri/excelize/v2"

	"ictus/internal/fixture"
)

func TestWorkbookWithMergedElectrodeCells(t *testing.T) {
	f := excelize.NewFile()
	for cell, row := range map[string][]any{ // a sheet's cells are text or numbers
		"B1": {"Implantation"}, "B3": {"Electrode", "Contact", "X (mm)", "Y (mm)", "Z (mm)"},
		"B4": {"A'", 1, -31.25, 2, 15.625}, "C5": {2, -62.5, 2, 0},
	} {
		fixture.Check(t, f.SetSheetRow("Sheet1", cell, &row))
	}
	fixture.Check(t, f.MergeCell("Sheet1", "B4", "B5"))
	b, err := f.WriteToBuffer()
	fixture.Check(t, err)
	if got, err := parse(b, declaration{}); err != nil || !slices.Equal(got.Contacts, planted) || got.Warnings != nil {
		t.Error(got, err)
	}
}
