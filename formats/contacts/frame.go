package contacts

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"ictus/analysis/anatomy"
	"ictus/formats/internal/bidspath"
	"ictus/formats/internal/source"
	"ictus/internal/fileio/table"
	"ictus/internal/fileio/text"
)

// declaration is what a file says of its positions. Any of it may be empty.
type declaration struct {
	frame       anatomy.Frame
	space, unit string
	// image is the path of the image that the positions were measured on.
	image string
}

var (
	errPixels      = errors.New("the positions are pixels or voxels of an image, not places in the head: export them in mm")
	errTemplateLPS = errors.New("the positions are declared both LPS and in a frame that is RAS, which could swap left and right: export them as RAS")
)

// RAS reports whether the file says that x points to the patient's right, which it may
// do without declaring a Frame, as ACPC and Talairach do.
func (t *Table) RAS() bool {
	if t.Frame != "" {
		return t.Frame != anatomy.ScannerLPS
	}
	return alwaysRAS.MatchString(t.Space)
}

// merged joins two declarations that must not contradict each other.
func (d declaration) merged(other declaration) (declaration, error) {
	if d.frame != "" && other.frame != "" && d.frame != other.frame {
		return d, fmt.Errorf("the positions are declared both as %s and as %s: remove the wrong one", d.frame.Title(), other.frame.Title())
	}
	if other.frame == anatomy.ScannerLPS && alwaysRAS.MatchString(d.space) {
		return d, errTemplateLPS
	}
	return declaration{cmp.Or(d.frame, other.frame), cmp.Or(d.space, other.space), cmp.Or(d.unit, other.unit), d.image}, nil
}

// frameOf reads a BIDS space or the words of a heading. ACPC, Talairach and Other
// stay undeclared: nothing says that they are the frame of the MRI at hand.
func frameOf(space string) anatomy.Frame {
	space = strings.ToLower(space)
	has := func(part string) bool { return strings.Contains(space, part) }
	switch {
	case has("lps") && !has("mni"):
		return anatomy.ScannerLPS
	case has("lps"):
		return ""
	case has("mni305"), has("fsaverage") && !has("sym"):
		return anatomy.MNI305
	case has("mni") && !has("infant") && !has("pediatric"), has("icbm"), has("ixi549"):
		return anatomy.MNI152
	case has("tkr"), has("surfaceras"), has("surfras"), space == "surface", space == "fsnative":
		return anatomy.SurfaceRAS
	case has("scanner"), has("scanras"), space == "t1w":
		return anatomy.ScannerRAS
	}
	return ""
}

var (
	// alwaysRAS matches the spaces that are no frame of ours, but whose x points to the right.
	alwaysRAS     = regexp.MustCompile(`(?i)\b(ac-?pc|talairach|ras)\b`)
	leftPosterior = regexp.MustCompile(`(?i)\bLPS\b`)
	statedFrame   = regexp.MustCompile(`(?i)\b(?:frame|space|coordinate ?system|coordinates)\s*[:=]\s*(.+)`)
)

// titleFrame reads a line above the table, such as "# frame: MNI152".
func titleFrame(cells []string) declaration {
	line := strings.ReplaceAll(strings.Join(cells, " "), "_", " ")
	if leftPosterior.MatchString(line) {
		return declaration{frame: frameOf(line), space: "LPS"}
	}
	if m := statedFrame.FindStringSubmatch(line); m != nil {
		if frame, err := anatomy.ParseFrame(m[1]); err == nil {
			return declaration{frame: frame, space: m[1]}
		}
	}
	return declaration{}
}

var spaceEntity = regexp.MustCompile(`_space-([[:alnum:]]+)`)

// sidecar reads the coordsystem.json files that apply to a BIDS electrodes.tsv. Without
// one, the file's name may still give the space.
func sidecar(path string) (declaration, error) {
	stem, ok := strings.CutSuffix(path, "electrodes.tsv")
	if !ok {
		return declaration{}, nil
	}
	var d declaration
	if m := spaceEntity.FindStringSubmatch(filepath.Base(path)); m != nil {
		d.space = m[1]
	}
	sidecars := bidspath.Inherited(path, "coordsystem", "json")
	if _, err := os.Stat(stem + "coordsystem.json"); !errors.Is(err, os.ErrNotExist) {
		sidecars = slices.Insert(sidecars, 0, stem+"coordsystem.json")
	}
	var stated declaration
	for _, sidecar := range sidecars {
		own, err := source.Load(sidecar, decodeSidecar)
		if err != nil {
			return d, err
		}
		// A sidecar with no space in its name may describe another of the subject's tables.
		if d.space != "" && own.space != "" && !spaceEntity.MatchString(filepath.Base(sidecar)) && frameOf(own.space) != frameOf(d.space) {
			continue
		}
		stated = declaration{space: cmp.Or(stated.space, own.space), unit: cmp.Or(stated.unit, own.unit), image: cmp.Or(stated.image, own.image)}
	}
	d = declaration{space: cmp.Or(stated.space, d.space), unit: stated.unit, image: intendedImage(path, stated.image)}
	if strings.EqualFold(d.space, "pixels") || d.unit == "pixels" {
		return d, errPixels
	}
	for _, als := range []string{"CTF", "EEGLAB", "4DBti", "KitYokogawa"} {
		if strings.HasPrefix(d.space, als) {
			return d, fmt.Errorf("the positions are in the %s frame, whose x points to the nose: export them in the MRI's frame or in MNI", als)
		}
	}
	d.frame = frameOf(d.space)
	return d, nil
}

func decodeSidecar(raw []byte) (declaration, error) {
	var s struct {
		IEEGCoordinateSystem, IEEGCoordinateUnits, EEGCoordinateSystem, EEGCoordinateUnits string
		IntendedFor                                                                        json.RawMessage
	}
	content, _ := text.File(raw)
	if err := json.Unmarshal([]byte(content), &s); err != nil {
		return declaration{}, fmt.Errorf("this is not valid JSON (%w): correct it, or move it away", err)
	}
	d := declaration{
		space: strings.TrimSpace(cmp.Or(s.IEEGCoordinateSystem, s.EEGCoordinateSystem)),
		unit:  strings.ToLower(strings.TrimSpace(cmp.Or(s.IEEGCoordinateUnits, s.EEGCoordinateUnits))),
	}
	d.image = firstVolume(s.IntendedFor)
	if table.Missing(d.unit) {
		d.unit = ""
	} else if millimetres[d.unit] == 0 && d.unit != "pixels" {
		return d, fmt.Errorf("the unit %.20q is unknown: write m, cm or mm", d.unit)
	}
	return d, nil
}
