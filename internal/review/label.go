package review

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"strings"

	"ictus/internal/casefile"
)

// neutralLabel names a case until the user does. It differs between recordings, and says
// nothing of the patient, as a file's name might.
func neutralLabel(first casefile.Recording) string {
	return fmt.Sprintf("Case %.3X", sha256.Sum256(fmt.Append(nil, first.Fingerprint, first.Signals)))
}

// LabelIsFileName reports whether the case is named after a recording's file, as format 1 did
// unasked.
func (st *State) LabelIsFileName() bool { return st.Label == casefile.Stem(st.Recordings[0].Path) }

// SetLabel names the case, and says whether exports may name the recordings' files.
func (s *Session) SetLabel(label string, fileNames bool) error {
	return s.edit("rename case", func(st *State) error {
		st.Label, st.FileNames = strings.TrimSpace(label), fileNames
		if st.Label == "" {
			return errors.New("give the case a label")
		}
		return nil
	})
}

// RecordingTitle names a recording in whatever may be exported.
func (st *State) RecordingTitle(r casefile.Recording) string {
	if st.FileNames || r.Label != "" {
		return r.Name()
	}
	return fmt.Sprintf("Recording %d", recordingIndex(st.Recordings, r.ID)+1)
}

// SetExportFolder remembers where this case's exports go. It is no step of undo.
func (s *Session) SetExportFolder(folder string) {
	s.mu.Lock()
	defer s.mu.Unlock()
	next := *s.State()
	next.ExportFolder = folder
	s.commit(&next)
}
