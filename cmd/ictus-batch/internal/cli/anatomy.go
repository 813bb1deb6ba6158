package cli

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"ictus/analysis/anatomy"
	"ictus/formats"
	"ictus/formats/nifti"
	"ictus/internal/casefile"
	"ictus/internal/fileio/atomicfile"
	"ictus/internal/phrase"
	"ictus/internal/signals"
	"ictus/internal/study/imaging"
	"ictus/internal/study/onset"
)

// anatomyFlags holds the flags that put a map on the anatomy and write it to files.
type anatomyFlags struct {
	anatomy       []string
	contacts, out string
	frame         anatomy.Frame
	orientation   nifti.Form
	alpha         float64
}

// definePlace adds the flags that place reads.
func (f *anatomyFlags) definePlace(cmd *cobra.Command) {
	cmd.Flags().StringArrayVar(&f.anatomy, "anatomy", nil, "the `PATH` of a FreeSurfer folder, or of a NIfTI, MGZ or GIFTI file; may be repeated (default the template)")
	cmd.Flags().StringVar(&f.contacts, "contacts", "", "the `FILE` of contact positions")
	define(cmd, "frame", "NAME", "", "the contacts' frame: surface, scanner, mni, mni305 or lps (default as declared, or the one that clearly fits)",
		func(text string) (err error) {
			f.frame, err = anatomy.ParseFrame(text)
			return err
		})
	define(cmd, "orientation", "FORM", "", "sform or qform: which to follow in an --anatomy image whose two disagree on left and right",
		func(text string) error {
			if f.orientation = nifti.Form(text); f.orientation != nifti.Sform && f.orientation != nifti.Qform {
				return errors.New("give sform or qform")
			}
			return nil
		})
}

// openAnatomy answers with --orientation for every image that needs it.
func (f *anatomyFlags) openAnatomy(ctx context.Context) (*imaging.Anatomy, error) {
	chosen := formats.Orientations{}
	for {
		a, err := imaging.OpenOrientedAnatomy(ctx, chosen, f.anatomy...)
		conflict, ok := errors.AsType[*nifti.ConflictError](err)
		switch {
		case !ok || chosen[conflict.Path] != "":
			return a, err
		case f.orientation == "":
			return nil, fmt.Errorf("%w (--orientation sform or qform)", err)
		}
		chosen[conflict.Path] = f.orientation
	}
}

func (f *anatomyFlags) define(cmd *cobra.Command) {
	f.definePlace(cmd)
	cmd.Flags().StringVar(&f.out, "out", "", "the `DIR` for the maps as NIfTI and GIFTI")
	define(cmd, "alpha", "P", plain(casefile.DefaultSettings().Alpha), "family-wise level of the delay map and the thresholds", number(&f.alpha, 1e-12, 0.5))
}

func (f *anatomyFlags) check() error {
	if wanted := len(f.anatomy) > 0 || f.contacts != "" || f.out != "" || f.frame != ""; wanted && (f.contacts == "" || f.out == "") {
		return errors.New("a map on the anatomy needs both --contacts and --out")
	}
	return nil
}

// place reads the anatomy and the contacts, and settles their frame.
func (f *anatomyFlags) place(ctx context.Context, c console) (*imaging.Anatomy, casefile.Implantation, error) {
	a, err := f.openAnatomy(ctx)
	if err != nil {
		return nil, casefile.Implantation{}, err
	}
	if a.Template {
		c.warn("No --anatomy was given, so the results are on the " + a.Name + " and not on the patient's brain.")
	}
	in, err := imaging.ReadContacts(ctx, a, f.contacts)
	if err != nil {
		return nil, casefile.Implantation{}, err
	}
	c.warn(in.Notes...)
	var fits []string
	for _, fit := range in.Fits {
		fits = append(fits, fmt.Sprintf("%s (--frame %s)", imaging.FitText(fit), fit.Frame))
	}
	switch {
	case f.frame != "":
		if in.Declared && in.Frame != f.frame {
			c.warn(fmt.Sprintf("--frame %s overrides the file's own frame, %s.", f.frame, in.Frame.Title()))
		}
		in.Choose(f.frame)
	case in.Frame == "":
		err = fmt.Errorf("the contacts' own frame has no meaning on this anatomy: give --anatomy, or --frame to draw them all the same. %s", strings.Join(fits, "; "))
	case !in.FrameIsCertain():
		err = fmt.Errorf("%s, and no frame fits clearly best: give --frame. %s", in.Undeclared(), strings.Join(fits, "; "))
	case !in.Declared:
		c.warn(phrase.Capital(in.Undeclared()) + ". The one that fits is used: " + fits[0] + ".")
	}
	return a, in.Implantation, err
}

// write puts the map on the anatomy and writes its files.
func (f *anatomyFlags) write(ctx context.Context, c console, m *onset.Map, implant *imaging.Implant) error {
	if len(implant.Unplaced) > 0 {
		c.warn("These channels have no position and are left out of the images: " + phrase.List(implant.Unplaced) + ".")
	}
	if warning := implant.Warning(); warning != "" {
		c.warn(warning)
	}
	volume, err := onset.ImageJob(m, implant, true).Do(ctx)
	if err != nil {
		return err
	}
	surface, err := onset.ImageJob(m, implant, false).Do(ctx)
	if err != nil {
		c.warn("There are no surface maps. " + err.Error() + ".")
	}
	return atomicfile.WriteOutputs(f.out, onset.MapOutputs(volume, surface, f.alpha), func(path string) bool {
		return protect(path) != nil || slices.ContainsFunc(append([]string{f.contacts}, f.anatomy...), func(own string) bool { return signals.SameFile(own, path) })
	})
}
