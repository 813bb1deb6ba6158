package bids

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"ictus/formats/internal/bidspath"
	"ictus/formats/internal/source"
	"ictus/internal/fileio/eegformat"
	"ictus/internal/fileio/text"
)

// Subject is one patient of a dataset.
type Subject struct {
	// Label is without its prefix: HUP060 for sub-HUP060.
	Label string
	// Runs are in the order of their names. There is at least one.
	Runs []Run
	// Electrodes are the tables of positions, best first: one in the anatomy's
	// own space if there is anatomy, else one in MNI.
	Electrodes []string
	// Anatomy is for formats.OpenAnatomy: the FreeSurfer folder, else the T1w, else nothing.
	Anatomy []string
	// Warnings tell the user what was left out, or has to be checked.
	Warnings []string
}

// isRecording tells a recording's main file by its extension, given without the dot. It
// includes formats that BIDS allows and Ictus cannot read, since opening one says what to do.
func isRecording(extension string) bool {
	_, readable := eegformat.WithHeader("." + extension)
	return readable || among(extension, "set nwb mefd")
}

// Find lists the subjects that have recordings under a dataset's root, or under
// a subject, session, ieeg or eeg folder. Paths are absolute.
func Find(dir string) ([]Subject, error) {
	subjects, err := find(dir)
	if err != nil {
		return nil, fmt.Errorf("cannot open %s: %w", filepath.Base(dir), err)
	}
	return subjects, nil
}

func find(dir string) ([]Subject, error) {
	dir, err := filepath.Abs(dir)
	if err != nil {
		return nil, err
	}
	if !source.IsFolder(dir) {
		return nil, errors.New("there is no such folder: choose the dataset's folder, and check that its drive is connected")
	}
	if _, err := os.ReadDir(dir); errors.Is(err, fs.ErrPermission) {
		return nil, errors.New("you have no permission to read the folder: ask for access, or for a copy")
	}
	known := newFinder()
	var labels []string
	owned := map[string][]bidspath.File{}
	for _, f := range known.Below(dir, bidspath.RootLevel) {
		if label := f.Entities["sub"]; label != "" {
			if owned[label] == nil {
				labels = append(labels, label)
			}
			owned[label] = append(owned[label], f)
		}
	}
	var subjects []Subject
	links := false
	for _, label := range labels {
		s, absent := known.subject(label, owned[label])
		if links = links || absent; s.Runs != nil {
			subjects = append(subjects, s)
		}
	}
	switch {
	case subjects != nil:
		return subjects, nil
	case links:
		return nil, fmt.Errorf("no recording has been downloaded: %w", errUnfetched)
	case labels != nil:
		return nil, errors.New("the folder has BIDS side files but no EEG signals: add the recordings, named like sub-01_task-ictal_ieeg.edf, or open a recording and then its tables")
	}
	return nil, errors.New("this is not a BIDS folder: choose the one that holds the sub-... folders, or open a recording itself")
}

// subject also reports whether some recordings are only links.
func (known finder) subject(label string, files []bidspath.File) (s Subject, links bool) {
	s.Label = label
	var absent []string
	for _, f := range files {
		if !namesSignals(f) || !isRecording(f.Extension) {
			continue
		}
		stem := strings.TrimSuffix(f.Path, filepath.Ext(f.Path))
		// Beside a BrainVision header, the .eeg is only its samples.
		if _, err := os.Lstat(stem + eegformat.BrainVision.Header); f.Extension == "eeg" && err == nil {
			continue
		}
		if run := known.run(f); unfetched(f.Path) || unfetched(stem+".eeg") || unfetched(stem+".dat") {
			absent = append(absent, run.Label)
		} else {
			s.Runs = append(s.Runs, run)
		}
	}
	if absent != nil {
		s.Warnings = append(s.Warnings, "These runs are links to data that has not been fetched, and are left out: "+text.List(absent)+".")
	}
	if s.Runs != nil {
		chain := bidspath.Lineage(filepath.Dir(s.Runs[0].Path))
		known.findAnatomy(&s, chain)
		known.findElectrodes(&s, files)
		s.preferIntendedImage()
	}
	return s, absent != nil
}
