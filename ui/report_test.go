package ui

import (
	"testing"

	"ictus/internal/fixture"
)

func TestReportInBothFormats(t *testing.T) {
	u := marked(t)
	fixture.Put(t, u.path("case.pdf"), []byte("mine"))
	fixture.Put(t, u.path("case.pptx"), []byte("mine"))
	before := u.State()
	u.menu("Export", "Report, as PDF or PowerPoint")
	u.fill("Name", "case")
	u.refused("case.pdf already exists")
	says(t, u.dialogText(), "case.pptx already exists")
	u.submit()
	says(t, u.status.said, "Exported", "case.pdf and .pptx")
	equal(t, "the files' starts", string(fixture.Contents(t, u.path("case.pdf"))[:4])+string(fixture.Contents(t, u.path("case.pptx"))[:2]), "%PDFPK")
	want := before.Case
	want.ExportFolder = u.dir
	equal(t, "the case after the export", u.State().Case, want)

	u.menu("Export", "Report, as PDF or PowerPoint")
	u.fill("Name", "one.pptx")
	u.submit()
	fixture.Contents(t, u.path("one.pptx"))
	u.wantNoFile("one.pptx.pdf")
}
