package bids

import (
	"os"
	"path/filepath"
	"slices"
	"strings"

	"ictus/analysis/anatomy"
	"ictus/formats/contacts"
	"ictus/formats/internal/bidspath"
	"ictus/formats/internal/source"
	"ictus/internal/fileio/text"
)

// findAnatomy looks in the whole dataset, since the MRI often has a session of
// its own. The chain is the lineage of one of the subject's runs.
func (known finder) findAnatomy(s *Subject, chain []string) {
	candidates := known.freeSurfer(chain[len(chain)-1], s.Label)
	images := slices.DeleteFunc(known.Below(chain[max(0, len(chain)-2)], bidspath.SubjectLevel), func(f bidspath.File) bool {
		return f.Entities["sub"] != s.Label || f.Suffix != "T1w" || !among(f.Extension, "nii nii.gz mgz") || isTemplate(f.Entities["space"])
	})
	// Electrodes spoil an image that was taken after the implantation.
	for _, after := range []bool{false, true} {
		for _, f := range images {
			if strings.Contains(strings.ToLower(f.Entities["ses"]+f.Entities["acq"]), "post") == after {
				candidates = append(candidates, f.Path)
			}
		}
	}
	var absent []string
	for _, path := range candidates {
		if !slices.ContainsFunc([]string{"", "surf/lh.pial", "surf/lh.pial.T1", "mri/T1.mgz"}, func(part string) bool { return unfetched(filepath.Join(path, part)) }) {
			s.Anatomy = []string{path}
			break
		}
		absent = append(absent, filepath.Base(path))
	}
	if absent != nil {
		s.Warnings = append(s.Warnings, "This anatomy has links to data that has not been fetched, and is left out: "+text.List(absent)+".")
	}
}

func isTemplate(space string) bool {
	space = strings.ToLower(space)
	return slices.ContainsFunc([]string{"mni", "icbm", "ixi", "fsaverage", "fslr", "talairach"}, func(name string) bool { return strings.HasPrefix(space, name) })
}

// freeSurfer returns the subject's folders among the dataset's derivatives.
func (known finder) freeSurfer(root, label string) (found []string) {
	for _, pipeline := range slices.Concat(known.List(filepath.Join(root, "derivatives")), known.List(filepath.Join(root, "sourcedata"))) {
		if name := strings.ToLower(filepath.Base(pipeline.Path)); !strings.Contains(name, "freesurfer") && !strings.Contains(name, "fastsurfer") {
			continue
		}
		for _, f := range known.List(pipeline.Path) {
			if name, _, _ := strings.Cut(filepath.Base(f.Path), "_"); name != "sub-"+label && filepath.Base(f.Path) != label {
				continue
			}
			for _, dir := range append([]bidspath.File{f}, known.List(f.Path)...) {
				if source.IsFolder(filepath.Join(dir.Path, "surf")) || source.IsFolder(filepath.Join(dir.Path, "mri")) {
					found = append(found, dir.Path)
				}
			}
		}
	}
	return found
}

// findElectrodes ranks the tables among the subject's files and in the folders above them.
func (known finder) findElectrodes(s *Subject, files []bidspath.File) {
	for _, dir := range bidspath.Lineage(filepath.Dir(s.Runs[0].Path)) {
		files = slices.Concat(files, known.List(dir))
	}
	ranks := map[string]int{}
	var sessions []string
	for _, f := range files {
		if _, seen := ranks[f.Path]; seen || !f.Is("electrodes", "tsv") || f.Entities["sub"] != s.Label {
			continue
		}
		s.Electrodes, ranks[f.Path] = append(s.Electrodes, f.Path), s.rank(f)
		if session := f.Entities["ses"]; session != "" && !slices.Contains(sessions, session) {
			sessions = append(sessions, session)
		}
	}
	slices.SortStableFunc(s.Electrodes, func(a, b string) int { return ranks[a] - ranks[b] })
	if len(sessions) > 1 {
		s.Warnings = append(s.Warnings, "Several sessions have their own electrode positions ("+text.List(sessions)+"). If the implantations differ, open one session's folder.")
	}
}

// preferIntendedImage takes for the anatomy the T1 that the best table's positions were
// measured on, since they need no alignment there. A FreeSurfer folder is worth aligning to.
func (s *Subject) preferIntendedImage() {
	if len(s.Electrodes) == 0 || len(s.Anatomy) > 0 && source.IsFolder(s.Anatomy[0]) {
		return
	}
	t, err := contacts.Read(s.Electrodes[0])
	if err != nil || isTemplate(t.Space) {
		return
	}
	image := bidspath.Parse(t.Image)
	if _, err := os.Stat(t.Image); err == nil && image.Suffix == "T1w" && image.Entities["sub"] == s.Label && !isTemplate(image.Entities["space"]) {
		s.Anatomy = []string{t.Image}
	}
}

// rank is lowest for the table that can be placed most exactly.
func (s *Subject) rank(f bidspath.File) (rank int) {
	const exact, likely, template, unplaceable, scalp, unreadable = 0, 1, 2, 3, 4, 8
	t, err := contacts.Read(f.Path)
	switch {
	case err != nil:
		return unreadable
	case t.Frame == anatomy.MNI152, t.Frame == anatomy.MNI305:
		rank = template
	case s.Anatomy == nil, isTemplate(t.Space), t.Frame == anatomy.SurfaceRAS && !source.IsFolder(s.Anatomy[0]):
		rank = unplaceable
	case t.Frame == "":
		rank = likely
	default:
		rank = exact
	}
	if filepath.Base(filepath.Dir(f.Path)) == "eeg" {
		rank += scalp
	}
	return rank
}
