package formats

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"

	"ictus/analysis/anatomy"
	"ictus/formats/freesurfer"
	"ictus/formats/gifti"
	"ictus/formats/internal/spatial"
	"ictus/formats/nifti"
	"ictus/internal/parallel"
	"ictus/internal/phrase"
	"ictus/internal/tissue/segment"
)

// builder puts a brain together from its files.
type builder struct {
	anatomy.Brain
	parts        []*part
	orientations Orientations
	// subject is the FreeSurfer folder, if there is one.
	subject string
	// images are the volumes that are not segmentations, the likeliest T1 first.
	images []*part
	notes  []string
}

func (b *builder) note(format string, values ...any) {
	if note := fmt.Sprintf(format, values...); !slices.Contains(b.notes, note) {
		b.notes = append(b.notes, note)
	}
}

// OpenAnatomy reads one patient's anatomy into scanner RAS. A path is a FreeSurfer
// subject's folder, a folder of GIFTI and NIfTI files, or a single surface, image,
// segmentation or talairach.xfm. Without a surface, a cortex is made from the
// segmentation or from a skull-stripped T1. The notes tell the user what was
// found, made or missing.
func OpenAnatomy(ctx context.Context, paths ...string) (brain *anatomy.Brain, notes []string, err error) {
	return Orientations{}.OpenAnatomy(ctx, paths...)
}

// OpenAnatomy is like the function, with the answers to a *nifti.ConflictError.
func (o Orientations) OpenAnatomy(ctx context.Context, paths ...string) (brain *anatomy.Brain, notes []string, err error) {
	b := &builder{Brain: anatomy.Brain{Name: "patient's MRI"}, orientations: o}
	for _, path := range paths {
		if err := b.find(path); err != nil {
			return nil, nil, fmt.Errorf("cannot open %s: %w", filepath.Base(path), err)
		}
	}
	for _, step := range []func(context.Context) error{b.load, b.takeVolumes, b.takeSurfaces, b.parcellate, b.complete} {
		if err := cmp.Or(ctx.Err(), step(ctx)); err != nil {
			return nil, nil, err
		}
	}
	return new(b.Brain), b.notes, nil
}

// load reads the files. One that fails is only noted if it came with a folder
// that has something else to show, and if it needs no answer from the user.
func (b *builder) load(ctx context.Context) error {
	var group parallel.Fallible
	group.SetLimit(3)
	for _, p := range b.parts {
		group.Go(func() error {
			if ctx.Err() == nil {
				p.err = p.read(b.orientations)
			}
			return ctx.Err()
		})
	}
	if err := group.Wait(); err != nil {
		return err
	}
	var failure error
	for _, p := range b.parts {
		_, conflict := errors.AsType[*nifti.ConflictError](p.err)
		if conflict || p.err != nil && p.chosen {
			return p.err
		}
		if failure = cmp.Or(failure, p.err); p.err != nil && !errors.Is(p.err, spatial.ErrNoSurface) {
			b.note("Left out %v.", p.err)
		}
	}
	b.parts = slices.DeleteFunc(b.parts, func(p *part) bool { return p.err != nil })
	if !slices.ContainsFunc(b.parts, func(p *part) bool { return p.talairach == nil }) {
		return cmp.Or(failure, errors.New("there is no image or surface to open: choose a FreeSurfer folder, or NIfTI or GIFTI files"))
	}
	// A file that the user named comes before one that a folder brought.
	precedence := func(p *part) int {
		if p.chosen {
			return 10 + likelihood(p)
		}
		return likelihood(p)
	}
	slices.SortStableFunc(b.parts, func(p, q *part) int {
		return cmp.Compare(precedence(q), precedence(p))
	})
	return nil
}

func (p *part) read(orientations Orientations) (err error) {
	switch p.kind {
	case talairachKind:
		a, err := freesurfer.ReadTalairach(p.path)
		p.talairach = &a
		return err
	case giftiKind:
		s, err := gifti.ReadSurface(p.path)
		if err != nil {
			return err
		}
		p.surface, p.fromSurface, p.mni = s.Surface, s.FromSurface, s.MNI
		p.undeclared = !s.Declared
		return p.checkOriented()
	case surfaceKind:
		s, err := freesurfer.ReadSurface(p.path)
		if err != nil {
			return err
		}
		p.surface.Mesh, p.unplaced = s.Mesh, s.Frame == anatomy.SurfaceRAS
		if p.fromSurface = s.FromSurface; p.fromSurface != nil {
			p.place(*p.fromSurface)
		}
	default:
		p.volume, err = orientations.OpenVolume(p.path)
	}
	return err
}

func (p *part) place(fromSurface anatomy.Affine) {
	if p.unplaced {
		spatial.Move(p.surface.Mesh, fromSurface)
		p.unplaced = false
	}
}

// complete makes the surfaces that are missing, and says what else is.
func (b *builder) complete(ctx context.Context) error {
	if !b.has(anatomy.Cortex, anatomy.Left) && !b.has(anatomy.Cortex, anatomy.Right) {
		if err := b.makeCortex(ctx); err != nil {
			return err
		}
	}
	if left := b.has(anatomy.Cortex, anatomy.Left); left != b.has(anatomy.Cortex, anatomy.Right) {
		b.note("There is a cortex for the %s hemisphere only.", phrase.If(left, "left", "right"))
	}
	if b.Atlas == nil {
		b.note("There is no segmentation (aparc+aseg), so contacts get no anatomical labels.")
	} else {
		for _, s := range segment.DeepStructures(b.Atlas) {
			if !b.has(s.Structure, s.Side) {
				b.Surfaces = append(b.Surfaces, s)
				b.note("Made the %s from the segmentation.", s.Structure)
			}
		}
	}
	if b.MRI == nil {
		if len(b.Surfaces) == 0 && b.Atlas == nil {
			return errors.New("the files hold a mask or labels that are not FreeSurfer's, and no MRI or surface: choose the T1 image")
		}
		b.note("There is no MRI to show in slices.")
	}
	if b.FromMNI == nil {
		b.note("There is no usable talairach.xfm, so positions in MNI coordinates cannot be placed on this brain.")
	}
	return nil
}

func (b *builder) has(structure anatomy.Structure, side anatomy.Side) bool {
	return b.mesh(structure, side) != nil
}

func (b *builder) mesh(structure anatomy.Structure, side anatomy.Side) *anatomy.Mesh {
	for _, s := range b.Surfaces {
		if s.Structure == structure && s.Side == side {
			return s.Mesh
		}
	}
	return nil
}

func (b *builder) makeCortex(ctx context.Context) error {
	if b.Atlas != nil && b.hasWhiteMatter() {
		made, err := segment.FromAtlas(ctx, b.Atlas)
		b.Surfaces = append(made, b.Surfaces...)
		b.note("There is no pial surface, so the cortex is made from the segmentation.")
		return err
	}
	for _, image := range b.images {
		made, err := segment.FromT1(ctx, image.volume)
		if errors.Is(err, segment.ErrSkull) {
			continue
		}
		b.Surfaces = append(made, b.Surfaces...)
		b.note("There is no pial surface, so the cortex is made from %s. It is approximate, and includes the cerebellum and brainstem.", image.name())
		return err
	}
	if b.MRI != nil {
		b.note("No cortex is made, because %v. Add a skull-stripped T1, or open a FreeSurfer folder.", segment.ErrSkull)
	}
	return nil
}
