package review

import (
	"fmt"
	"path/filepath"
	"slices"

	"ictus/analysis/anatomy"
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
