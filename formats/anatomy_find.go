package formats

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"ictus/analysis/anatomy"
	"ictus/formats/internal/source"
)

// part is one file of a brain.
type part struct {
	path string
	kind kind
	// chosen is set where the user named the file itself.
	chosen bool

	volume    *anatomy.Volume
	surface   anatomy.Surface
	talairach *anatomy.Affine
	// fromSurface is the file's own record. unplaced marks a surface that is still in surface RAS.
	fromSurface   *anatomy.Affine
	unplaced, mni bool
	// undeclared marks a GIFTI surface that says nothing of its frame.
	undeclared bool
	err        error
}

func (p *part) name() string { return filepath.Base(p.path) }

// word matches any of the alternatives as a whole word of a file's name.
func word(alternatives string) *regexp.Regexp {
	return regexp.MustCompile(`(?i)(^|[^a-z])(` + alternatives + `)([^a-z]|$)`)
}

var (
	sideWords      = map[anatomy.Side]*regexp.Regexp{anatomy.Left: word("lh|left|lhemi|lwhite|l[._-].*|l$"), anatomy.Right: word("rh|right|rhemi|rwhite|r[._-].*|r$")}
	whiteWords     = word("[lr]?white|smoothwm|wm")
	pialWords      = word("pial")
	notShapeWords  = word(`inflated|sphere|flat|func|shape|label|curv|sulc|thickness|skull|skin|scalp|head|hull`)
	labelWords     = word("aseg|aparc|aparcaseg|wmparc|dseg|seg|segmentation")
	strippedWords  = word("brain|brainmask|bet|stripped|skullstripped")
	t1Words        = word("t1|t1w|mprage|orig")
	otherScanWords = word("ct|t2|t2w|flair|pet|dwi|bold|mask|probseg|post|postop|postimplant")
	templateWords  = word("space-mni[0-9a-z]*|space-fs[0-9a-z]*")
)

// find lists the files that a path stands for.
func (b *builder) find(path string) error {
	if !source.IsFolder(path) {
		k, err := recognize(path)
		switch {
		case err != nil:
			return err
		case k == dicomKind:
			return errDICOM
		case k == unknownKind:
			return errors.New("this is not a NIfTI or MGZ image, nor a GIFTI or FreeSurfer surface: choose one of those, or a FreeSurfer folder")
		}
		b.parts = append(b.parts, &part{path: path, kind: k, chosen: true})
		return nil
	}
	before := len(b.parts)
	folder, err := filepath.Abs(path)
	if err != nil {
		return err
	}
	if slices.Contains([]string{"mri", "surf", "label"}, filepath.Base(folder)) {
		b.findSubject(filepath.Dir(folder))
	} else {
		b.findSubject(folder)
	}
	for _, loose := range []string{folder, filepath.Join(folder, "anat")} {
		if len(b.parts) == before && source.IsFolder(loose) {
			if err := b.findLoose(loose); err != nil {
				return err
			}
		}
	}
	switch {
	case len(b.parts) > before:
		return nil
	case holdsDICOM(folder):
		return errDICOM
	}
	return errors.New("the folder holds no anatomy: choose a FreeSurfer subject's folder (with mri and surf in it), or one with NIfTI or GIFTI files")
}

// findSubject takes the first readable file of each kind from a FreeSurfer folder.
// Copying such a folder often breaks the link from lh.pial to lh.pial.T1.
func (b *builder) findSubject(folder string) {
	before := len(b.parts)
	first := func(sub string, names ...string) bool {
		for _, name := range names {
			path := filepath.Join(folder, sub, name)
			if k, _ := recognize(path); k != unknownKind {
				b.parts = append(b.parts, &part{path: path, kind: k})
				return true
			}
			if info, err := os.Stat(path); err == nil && !strings.HasSuffix(name, ".pial") {
				b.note("%s (%d bytes) cannot be read and is left out.", name, info.Size())
			}
		}
		return false
	}
	for _, h := range []string{"lh", "rh"} {
		first("surf", h+".pial", h+".pial.T1", h+".pial.T2", h+".pial.FLAIR", h+".pial.gii")
		first("surf", h+".white", h+".white.gii")
	}
	segmented := first("mri", "aparc+aseg.mgz", "aparc.DKTatlas+aseg.mgz", "aparc.a2009s+aseg.mgz", "aseg.mgz", "aseg.auto.mgz")
	bare := len(b.parts) == before && !segmented
	if !first("mri", "T1.mgz") || bare {
		if !first("mri", "brain.mgz", "brainmask.mgz", "norm.mgz") {
			first("mri", "orig.mgz", "nu.mgz")
		}
	}
	if len(b.parts) > before {
		b.subject = folder
		first(filepath.Join("mri", "transforms"), "talairach.xfm")
	}
}

// findLoose takes a folder's surfaces, and the likeliest of its images.
func (b *builder) findLoose(folder string) error {
	entries, err := os.ReadDir(folder)
	if err != nil {
		return fmt.Errorf("the folder cannot be read (%w): ask for access, or for a copy", errors.Unwrap(err))
	}
	const mostFiles, mostImages, mostSurfaces = 2000, 4, 16
	var found []*part
	for _, e := range entries[:min(mostFiles, len(entries))] {
		p := &part{path: filepath.Join(folder, e.Name())}
		if p.kind, _ = recognize(p.path); p.kind != unknownKind && p.kind != dicomKind {
			found = append(found, p)
		}
	}
	// Files in the patient's own space are never mixed with normalized copies.
	normalized := func(p *part) bool { return templateWords.MatchString(p.name()) }
	if slices.ContainsFunc(found, func(p *part) bool { return !normalized(p) }) {
		found = slices.DeleteFunc(found, normalized)
	}
	slices.SortStableFunc(found, func(p, q *part) int { return cmp.Compare(likelihood(q), likelihood(p)) })
	images, surfaces := 0, 0
	for _, p := range found {
		switch p.kind {
		case niftiKind, mghKind:
			if images++; images > mostImages || images > 1 && likelihood(p) < 0 {
				continue
			}
		case surfaceKind, giftiKind:
			if notShapeWords.MatchString(p.name()) || surfaces == mostSurfaces {
				continue
			}
			surfaces++
		}
		b.parts = append(b.parts, p)
	}
	return nil
}

// likelihood ranks a file by how much its name promises.
func likelihood(p *part) int {
	name := p.name()
	switch {
	case pialWords.MatchString(name), strings.Contains(name, "aparc"):
		return 4
	case otherScanWords.MatchString(name):
		return -1
	case labelWords.MatchString(name):
		return 2
	case strippedWords.MatchString(name):
		return 1
	case t1Words.MatchString(name):
		return 3
	}
	return 0
}
