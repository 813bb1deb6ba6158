package review

import (
	"fmt"
	"maps"
	"path/filepath"
	"slices"

	"ictus/analysis/anatomy"
	"ictus/analysis/eeg"
	"ictus/formats/contacts"
	"ictus/internal/analysis/placement"
	"ictus/internal/review/casefile"
)

// Import is a set of contacts on its way into a case, with what the user needs to
// settle their frame.
type Import struct {
	// Implantation has the declared frame, or else the one that fits best.
	casefile.Implantation
	Declared bool
	// Fits lists the frames that the anatomy can take, best first.
	Fits  []placement.FrameFit
	Notes []string
}

// ReadContacts reads a contact table and tries each frame on the anatomy.
func ReadContacts(a *Anatomy, path string) (*Import, error) {
	table, err := contacts.Read(path)
	if err != nil {
		return nil, err
	}
	in := NewImport(a, casefile.NewImplantation(filepath.Base(path), table.Frame, table.Contacts))
	if in.Path, err = filepath.Abs(path); err != nil {
		return nil, err
	}
	in.Notes = append(in.Notes, table.Warnings...)
	if len(table.Skipped) > 0 {
		in.Notes = append(in.Notes, "No position is given for "+List(table.Skipped)+".")
	}
	return in, nil
}

// NewImport tries each frame of some contacts on the anatomy.
func NewImport(a *Anatomy, saved casefile.Implantation) *Import {
	in := &Import{Implantation: saved, Declared: saved.Frame != "", Fits: placement.Fits(a.Brain, saved.Through(anatomy.Identity()))}
	if a.Template { // its scanner frame is MNI's, which also holds on the patient's own anatomy
		in.Fits = slices.DeleteFunc(in.Fits, func(fit placement.FrameFit) bool {
			return fit.Frame == anatomy.ScannerRAS && saved.Frame != anatomy.ScannerRAS
		})
	}
	if in.Declared {
		if _, err := a.From(saved.Frame); err != nil {
			in.Declared, in.Notes = false, []string{fmt.Sprintf("The contacts are in %s, but %v.", saved.Frame.Title(), err)}
		} else if a.Template && saved.Frame != anatomy.MNI152 && saved.Frame != anatomy.MNI305 {
			in.Notes = []string{"These positions belong to the patient's own MRI, so on the template they are only roughly right."}
		}
	}
	if !in.Declared {
		in.Frame = a.OwnFrame()
		if len(in.Fits) > 0 {
			in.Frame = in.Fits[0].Frame
		}
	}
	return in
}

// Settled reports whether the frame is beyond doubt.
func (in *Import) Settled() bool { return in.Declared || placement.Decisive(in.Fits) }

// FitText describes how well a frame puts the contacts in the brain.
func FitText(fit placement.FrameFit) string {
	return fmt.Sprintf("%s: %.0f %% in the brain", fit.Frame.Title(), 100*fit.Inside)
}

// ShapeEdits returns the channel edits that make each recorded electrode what its
// contacts' positions show it to be: a shaft, a strip, or a grid with its true row
// length. Names alone cannot tell, and the bipolar montage depends on it.
func (im *Implant) ShapeEdits(source *Source) map[string]casefile.ChannelEdit {
	edits := map[string]casefile.ChannelEdit{}
	for _, e := range im.Electrodes {
		n := len(e.Contacts)
		// A shape is read from contacts that follow one another from the first.
		if !e.Type.Intracranial() || n < 3 || e.Contacts[0].Number != 1 || e.Contacts[n-1].Number != n {
			continue
		}
		t, columns := im.shape(e)
		if (t == e.Type && columns == e.Columns) || (columns == 0 && n <= e.Columns) { // one row says nothing against a grid
			continue
		}
		for _, c := range source.Channels {
			if c.Electrode == e.Name && c.Type.Intracranial() {
				edits[c.Name] = casefile.ChannelEdit{Type: t, Electrode: c.Electrode, Number: c.Number, Columns: columns, Shaped: true}
			}
		}
	}
	return edits
}

// SetContacts replaces the case's contacts. The edits, from ShapeEdits, do not
// override a type that was given, except to make a grid of it.
func (s *Session) SetContacts(saved casefile.Implantation, edits map[string]casefile.ChannelEdit) error {
	return s.edit("change contacts", func(st *State) error {
		st.Implantation = saved
		return st.changeChannels(slices.Collect(maps.Keys(edits)), func(name string, e *casefile.ChannelEdit) error {
			if e.Type != "" && !e.Shaped && e.Name == "" && (e.Columns > 0 || edits[name].Columns == 0) {
				return nil
			}
			return regroup(e, edits[name])
		})
	})
}

// DescribeShapes says what some ShapeEdits make of each electrode.
func DescribeShapes(edits map[string]casefile.ChannelEdit) []string {
	var lines []string
	for _, e := range edits {
		shape := "a depth electrode"
		if e.Columns > 0 {
			shape = fmt.Sprintf("a grid with rows of %d", e.Columns)
		} else if e.Type == eeg.ECoG {
			shape = "a strip"
		}
		lines = append(lines, fmt.Sprintf("By its positions, %s is %s.", e.Electrode, shape))
	}
	slices.Sort(lines)
	return slices.Compact(lines)
}
