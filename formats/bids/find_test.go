package bids

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"ictus/formats/internal/bidspath"
	"ictus/internal/fixture"
)

// dataset writes the files, each given as "path" or "path=content".
func dataset(t *testing.T, files ...string) (at func(path string) string) {
	root := t.TempDir()
	at = func(path string) string { return filepath.Join(root, path) }
	for _, f := range files {
		path, content, given := strings.Cut(f, "=")
		if !given {
			content = "name\tx\ty\tz\nA1\t30\t2\t3\n"
		}
		fixture.Check(t, os.MkdirAll(filepath.Dir(at(path)), 0o755))
		fixture.Put(t, at(path), []byte(content))
	}
	return at
}

func TestFindFromEveryLevel(t *testing.T) {
	const a, b, c = "sub-2/ses-a/ieeg/sub-2_ses-a_", "sub-10/eeg/sub-10_", "sub-11/ieeg/sub-11_"
	at := dataset(t, `task-sz_ieeg.json={"PowerLineFrequency": 50}`, "task-sz_events.tsv", "task-other_channels.tsv", "sub-2/sub-2_channels.tsv",
		a+"task-sz_run-2_ieeg.vhdr", a+"task-sz_run-2_ieeg.eeg", a+"task-sz_run-2_ieeg.vmrk", a+`task-sz_run-2_ieeg.json={"TaskName": "sz"}`,
		a+"task-sz_run-10_ieeg.edf", a+"task-sz_run-10_events.tsv", a+"task-sz_events.tsv", a+"task-sz_run-1_events.tsv", a+`task-sz_run-10_ieeg.json={"PowerLineFrequency": 60}`,
		a+"space-ACPC_electrodes.tsv", a+"space-MNI152Lin_electrodes.tsv", a+"space-Pixels_electrodes.tsv", a+"space-ScanRAS_electrodes.tsv",
		"sub-2/ses-mri/anat/sub-2_ses-mri_T1w.nii.gz", "derivatives/freesurfer-7.4/sub-2/surf/lh.pial", "derivatives/freesurfer-7.4/sub-20/surf/lh.pial",
		"derivatives/clean/sub-2/ieeg/sub-2_task-sz_ieeg.edf", "sub-2/ses-a/ieeg/._sub-2_ses-a_ieeg.edf", "sub-3/anat/sub-3_T1w.nii",
		b+"task-rest_eeg.bdf", "sub-10/anat/sub-10_acq-post_T1w.nii", "sub-10/anat/sub-10_acq-pre_T1w.nii",
		c+"task-rest_ieeg.edf", c+"space-ACPC_electrodes.tsv", c+"space-fsaverage_electrodes.tsv")
	want := []Subject{{
		Label: "2", Anatomy: []string{at("derivatives/freesurfer-7.4/sub-2")},
		Runs: []Run{
			{"ses-a task-sz run-2", at(a + "task-sz_run-2_ieeg.vhdr"), at("sub-2/sub-2_channels.tsv"), at(a + "task-sz_events.tsv"), 50},
			{"ses-a task-sz run-10", at(a + "task-sz_run-10_ieeg.edf"), at("sub-2/sub-2_channels.tsv"), at(a + "task-sz_run-10_events.tsv"), 60},
		},
		Electrodes: []string{at(a + "space-ScanRAS_electrodes.tsv"), at(a + "space-ACPC_electrodes.tsv"), at(a + "space-MNI152Lin_electrodes.tsv"), at(a + "space-Pixels_electrodes.tsv")},
	}, {
		Label: "10", Runs: []Run{{Label: "task-rest", Path: at(b + "task-rest_eeg.bdf")}}, Anatomy: []string{at("sub-10/anat/sub-10_acq-pre_T1w.nii")},
	}, {
		Label: "11", Runs: []Run{{Label: "task-rest", Path: at(c + "task-rest_ieeg.edf")}},
		Electrodes: []string{at(c + "space-fsaverage_electrodes.tsv"), at(c + "space-ACPC_electrodes.tsv")},
	}}
	for dir, want := range map[string][]Subject{"": want, "sub-2": want[:1], "sub-2/ses-a": want[:1], "sub-2/ses-a/ieeg": want[:1], "sub-10/eeg": want[1:2]} {
		if got, err := Find(at(dir)); !cmp.Equal(got, want) {
			t.Error(dir, cmp.Diff(want, got), err)
		}
	}
	if got := SideFiles(want[0].Runs[1].Path); got != want[0].Runs[1] {
		t.Error(got)
	}
}

func TestSideFilesAreInheritedFromEveryLevel(t *testing.T) {
	const recording = "sub-1/ses-a/ieeg/sub-1_ses-a_task-sz_acq-seeg_run-1_ieeg.edf"
	for _, stem := range []string{"", "task-sz_", "sub-1/sub-1_", "sub-1/sub-1_acq-seeg_", "sub-1/ses-a/sub-1_ses-a_", "sub-1/ses-a/ieeg/sub-1_ses-a_task-sz_"} {
		at := dataset(t, recording, stem+"channels.tsv", stem+"events.tsv", stem+`ieeg.json={"PowerLineFrequency": 60}`,
			strings.Replace(recording, ".edf", `.json={"TaskName": "sz"}`, 1),
			"sub-1/ses-a/ieeg/sub-1_ses-a_task-sz_acq-ecog_channels.tsv", "sub-1/ses-a/ieeg/sub-1_ses-a_task-sz_run-2_events.tsv",
			"sub-1/ses-b/sub-1_ses-b_events.tsv", "sub-2/sub-2_channels.tsv")
		if got := SideFiles(at(recording)); got.Channels != at(stem+"channels.tsv") || got.Events != at(stem+"events.tsv") || got.Mains != 60 {
			t.Errorf("%q: %v", stem, got)
		}
	}
}

func TestLooseFilesTakeOnlyTheirOwnSideFiles(t *testing.T) {
	at := dataset(t, "x.1.edf", "x.1_events.tsv", "channels.tsv", "sub-1_ieeg.edf", "sub-1_events.tsv", "sub-2_channels.tsv")
	for _, want := range []Run{{Label: "x.1", Path: at("x.1.edf"), Events: at("x.1_events.tsv")}, {Label: "ieeg", Path: at("sub-1_ieeg.edf"), Events: at("sub-1_events.tsv")}} {
		if got := SideFiles(want.Path); got != want {
			t.Error(got)
		}
	}
}

func TestSecondImplantationIsSaid(t *testing.T) {
	at := dataset(t, "sub-1/ses-1/ieeg/sub-1_ses-1_ieeg.edf", "sub-1/ses-1/ieeg/sub-1_ses-1_electrodes.tsv", "sub-1/ses-2/ieeg/sub-1_ses-2_ieeg.edf", "sub-1/ses-2/ieeg/sub-1_ses-2_electrodes.tsv")
	for dir, want := range map[string][2]int{"": {2, 1}, "sub-1/ses-2": {1, 0}} {
		if got, err := Find(at(dir)); err != nil || [2]int{len(got[0].Electrodes), len(got[0].Warnings)} != want {
			t.Error(got, err)
		}
	}
}

func TestLinksThatWereNotFetched(t *testing.T) {
	const pointer = "=/annex/objects/MD5E-s1--0.edf\n"
	at := dataset(t, "sub-1/ieeg/sub-1_run-1_ieeg.edf", "sub-1/ieeg/sub-1_run-2_ieeg.vhdr", "sub-1/ieeg/sub-1_run-2_ieeg.eeg"+pointer,
		"sub-1/anat/sub-1_T1w.nii"+pointer, "sub-2/ieeg/sub-2_events.tsv=version https://git-lfs.github.com/spec/v1")
	if got, err := Find(at("")); err != nil || len(got[0].Runs) != 1 || got[0].Anatomy != nil || len(got[0].Warnings) != 2 {
		t.Error(got, err)
	}
	_, _, err := ReadEvents(at("sub-2/ieeg/sub-2_events.tsv"))
	fixture.Refused(t, err, "git lfs pull")
	if err := os.Symlink("../../.git/annex/objects/a/b/c.edf", at("sub-2/ieeg/sub-2_ieeg.edf")); err != nil {
		t.Skip(err)
	}
	_, err = Find(at("sub-2"))
	fixture.Refused(t, err, "datalad get")
}

func TestFindRefusals(t *testing.T) {
	at := dataset(t, "x.edf")
	_, err := Find(at(""))
	fixture.Refused(t, err, "not a BIDS folder")
	_, err = Find(at("gone"))
	fixture.Refused(t, err, "no such folder")
	_, err = Find(fixture.Shared(t, "bids"))
	fixture.Refused(t, err, "side files but no EEG signals")
}

func FuzzNamesAndSidecars(f *testing.F) {
	f.Add("sub-1_task-a_ieeg.edf", `{"PowerLineFrequency": "60 Hz"}`)
	f.Fuzz(func(t *testing.T, name, content string) {
		run := finder{bidspath.Folders{".": nil}}.run(bidspath.Parse(filepath.Base(name)))
		if hz, _ := parseMains([]byte(content)); hz != 0 && hz != 50 && hz != 60 || run.Path == "" {
			t.Error(run, hz)
		}
	})
}
