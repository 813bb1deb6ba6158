package imaging

import (
	"cmp"
	"context"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"ictus/analysis/anatomy"
	"ictus/analysis/register"
	"ictus/formats"
	"ictus/formats/contacts"
	"ictus/internal/casefile"
	"ictus/internal/electrodes/placement"
	"ictus/internal/engine"
	"ictus/internal/phrase"
	"ictus/internal/signals"
)

// Import is a set of contacts on its way into a case, with what the user needs to
// settle their frame.
type Import struct {
	// Implantation has the declared frame, or else the one that fits best. It has none
	// where the positions are known to be in a frame that the anatomy lacks.
	casefile.Implantation
	Declared bool
	// Fits lists the frames that the anatomy can take, best first.
	Fits  []placement.FrameFit
	Notes []string

	// alignment belongs to alignedFrame, and goes when another frame is chosen.
	alignment    anatomy.Affine
	alignedFrame anatomy.Frame
}

// ReadContacts reads a contact table and tries each frame on the anatomy.
func ReadContacts(ctx context.Context, a *Anatomy, path string) (*Import, error) {
	table, err := contacts.Read(path)
	if err != nil {
		return nil, err
	}
	saved := casefile.NewImplantation(filepath.Base(path), table.Frame, table.Contacts)
	if table.Frame == "" && table.RAS() {
		saved.Space = table.Space
	}
	if table.Frame == anatomy.ScannerRAS || saved.Space != "" && !isTalairach(saved.Space) {
		saved.Image = table.Image
	}
	saved.Path, err = filepath.Abs(path)
	if err != nil {
		return nil, err
	}
	in, err := NewImport(ctx, a, saved)
	if err != nil {
		return nil, err
	}
	in.Notes = append(in.Notes, table.Warnings...)
	if len(table.Skipped) > 0 {
		in.Notes = append(in.Notes, "No position is given for "+phrase.List(table.Skipped)+".")
	}
	return in, nil
}

func isTalairach(space string) bool { return strings.Contains(strings.ToLower(space), "talairach") }

// namedFrame returns the frame that a space's name stands for, or "" for one such as ACPC.
func namedFrame(space string) anatomy.Frame {
	frame, err := anatomy.ParseFrame(space)
	if err != nil {
		return ""
	}
	return frame
}

// NewImport tries each frame of some contacts on the anatomy. Where they were measured on
// another image, it aligns that to the anatomy. It fails only if it is cancelled.
func NewImport(ctx context.Context, a *Anatomy, saved casefile.Implantation) (*Import, error) {
	if known := namedFrame(saved.Space); known != "" {
		if _, err := a.From(known); err == nil && !a.Template {
			saved.Frame, saved.Space = known, ""
		}
	}
	in := &Import{Implantation: saved, Declared: saved.Frame != ""}
	if a.otherImage(saved) && !saved.Aligned() {
		in.alignImage(ctx, a)
		if ctx.Err() != nil {
			return nil, ctx.Err()
		}
	}
	in.Fits = in.frameFits(a)
	_, err := a.From(in.Frame)
	switch {
	case in.Aligned():
		in.alignment, in.alignedFrame = in.Alignment, in.Frame
	case in.Declared && err != nil:
		in.Notes = append(
			in.Notes,
			fmt.Sprintf(
				"The contacts are in %s, but %v. Any other frame would only stand in for theirs, and may be centimetres off.",
				in.Frame.Title(),
				err,
			),
		)
		in.Space, in.Frame, in.Declared = cmp.Or(in.Space, string(in.Frame)), "", false
		in.Fits = in.frameFits(a)
	case !in.Declared && len(in.Fits) > 0:
		in.Frame = in.Fits[0].Frame
	case !in.Declared:
		in.Frame = a.OwnFrame()
	}
	return in, nil
}

// otherImage reports whether the contacts were measured on an image of the patient that may
// have another frame than this anatomy. The volumes in a FreeSurfer folder share one frame,
// whereas another folder may hold scans of several days.
func (a *Anatomy) otherImage(saved casefile.Implantation) bool {
	return saved.Image != "" && !a.Template && !slices.ContainsFunc(a.paths, func(path string) bool {
		return IsBelow(path, saved.Image) && filepath.Ext(saved.Image) == ".mgz" || signals.SameFile(path, saved.Image)
	})
}

func (in *Import) alignImage(ctx context.Context, a *Anatomy) {
	name := filepath.Base(in.Image)
	v, err := formats.OpenVolume(in.Image)
	if err == nil && a.MRI == nil {
		err = NeedMRI
	}
	if err == nil && v.Size == a.MRI.Size && v.ToWorld == a.MRI.ToWorld && slices.Equal(v.Data, a.MRI.Data) {
		in.followOwnImage()
		return
	}
	if err == nil {
		in.Alignment, err = register.Rigid(ctx, a.MRI, v, register.Options{Progress: engine.Progress(ctx)})
	}
	if err != nil {
		in.Alignment = anatomy.Affine{}
		in.Notes = append(in.Notes, fmt.Sprintf("The positions were measured on %s, which cannot be aligned to this anatomy: %v.", name, err))
		return
	}
	in.Frame = anatomy.ScannerRAS
	in.Notes = append(in.Notes, fmt.Sprintf("The positions were measured on %s, which was aligned to this anatomy. Check them on the slices.", name))
}

// followOwnImage serves positions that were measured on the anatomy's own MRI. Where their
// frame is not declared, the fits must still tell its scanner RAS from its surface RAS.
func (in *Import) followOwnImage() {
	if in.Declared {
		in.Alignment = anatomy.Identity()
	} else {
		in.Image = ""
	}
}

// frameFits leaves out the frames that the positions are known not to be in.
func (in *Import) frameFits(a *Anatomy) []placement.FrameFit {
	knownRAS := in.Space != "" && in.Space != string(anatomy.ScannerLPS)
	fits := slices.DeleteFunc(placement.Fits(a.Brain, in.Through(anatomy.Identity())), func(fit placement.FrameFit) bool {
		switch fit.Frame {
		case in.Frame:
			return in.Aligned()
		case anatomy.ScannerLPS:
			return knownRAS
		}
		// The template's scanner frame is MNI's, which also holds on the patient's own anatomy.
		return a.Template && fit.Frame == anatomy.ScannerRAS
	})
	if in.Aligned() {
		for _, fit := range placement.Fits(a.Brain, in.Through(in.Alignment)) {
			if fit.Frame == a.OwnFrame() {
				fit.Frame = in.Frame
				fits = slices.Insert(fits, 0, fit)
			}
		}
	}
	return fits
}

// Choose puts the contacts in a frame.
func (in *Import) Choose(frame anatomy.Frame) {
	in.Frame, in.Alignment = frame, anatomy.Affine{}
	if frame == in.alignedFrame {
		in.Alignment = in.alignment
	}
}

// FrameIsCertain reports whether the frame is beyond doubt.
func (in *Import) FrameIsCertain() bool {
	return in.Declared || in.Aligned() || in.Frame != "" && placement.Decisive(in.Fits)
}

// Undeclared says what the table leaves open about its frame, as the start of a sentence.
func (in *Import) Undeclared() string {
	if in.Space != "" {
		return fmt.Sprintf("the contacts are in %s coordinates, whose origin on this anatomy is not known", in.Space)
	}
	return "the contacts' frame is not declared"
}

// FitText describes how well a frame puts the contacts in the brain.
func FitText(fit placement.FrameFit) string {
	title := fit.Frame.Title()
	if fit.Frame == anatomy.ScannerLPS {
		title += ", which swaps left and right"
	}
	return fmt.Sprintf("%s: %.0f %% in the brain", title, 100*fit.Inside)
}

// transformOf takes the contacts' positions to the anatomy.
func (a *Anatomy) transformOf(saved casefile.Implantation) (anatomy.Affine, error) {
	if saved.Aligned() {
		return saved.Alignment, nil
	}
	return a.From(cmp.Or(saved.Frame, a.OwnFrame()))
}

// CarryContacts prepares contacts for another anatomy. They reach the template through the MNI
// transform of the patient's own, where it has one. The former anatomy may be nil.
func CarryContacts(saved casefile.Implantation, former, next *Anatomy) casefile.Implantation {
	var alignment anatomy.Affine
	if len(saved.Contacts) > 0 && next.Template && !isMNI(saved.Frame) && former != nil && former.FromMNI != nil {
		if toFormer, err := former.transformOf(saved); err == nil {
			alignment = toFormer.Then(former.FromMNI.Inverse())
		}
	}
	saved.Alignment = alignment
	return saved
}

func isMNI(frame anatomy.Frame) bool { return frame == anatomy.MNI152 || frame == anatomy.MNI305 }

// roughness says why contacts lie only roughly where they are drawn on the anatomy, or is "".
func (a *Anatomy) roughness(saved casefile.Implantation) string {
	const consequence = ", so places and region names are only approximate."
	known := namedFrame(saved.Space)
	switch {
	case len(saved.Contacts) == 0:
		return ""
	case known != "" && known != saved.Frame:
		return fmt.Sprintf("The contacts are in %s but drawn as %s%s", known.Title(), saved.Frame.Title(), consequence)
	case a.Template && saved.Aligned():
		return "The contacts were carried from the patient's MRI to the template" + consequence
	case a.Template && saved.Space != "":
		return fmt.Sprintf("The contacts are in %s coordinates and not in MNI%s", saved.Space, consequence)
	case a.Template && saved.Frame != "" && !isMNI(saved.Frame):
		return "The contacts belong to the patient's own MRI and not to the template" + consequence
	case a.otherImage(saved) && !saved.Aligned():
		return "The contacts were measured on another image, which is not aligned to this one" + consequence
	}
	return ""
}
