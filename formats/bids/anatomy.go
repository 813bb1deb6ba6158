package bids

import (
	"path/filepath"
	"slices"
	"strings"

	"ictus/analysis/anatomy"
	"ictus/formats/contacts"
	"ictus/formats/internal/source"
	"ictus/internal/formats/text"
)

// findAnatomy looks in the whole dataset, since the MRI often has a session of
// its own. The chain is the lineage of one of the subject's runs.
func (known folders) findAnatomy(s *Subject, chain []string) {
	candidates := known.freeSurfer(chain[len(chain)-1], s.Label)
	images := slices.DeleteFunc(known.below(chain[max(0, len(chain)-2)], subjectLevel), func(f file) bool {
		return f.entities["sub"] != s.Label || f.suffix != "T1w" || !among(f.extension, "nii nii.gz mgz") || isTemplate(f.entities["space"])
	})
	// Electrodes spoil an image that was taken after the implantation.
	for _, after := range []bool{false, true} {
		for _, f := range images {
			if strings.Contains(strings.ToLower(f.entities["ses"]+f.entities["acq"]), "post") == after {
				candidates = append(candidates, f.path)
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
func (known folders) freeSurfer(root, label string) (found []string) {
	for _, pipeline := range slices.Concat(known.list(filepath.Join(root, "derivatives")), known.list(filepath.Join(root, "sourcedata"))) {
		if name := strings.ToLower(filepath.Base(pipeline.path)); !strings.Contains(name, "freesurfer") && !strings.Contains(name, "fastsurfer") {
			continue
		}
		for _, f := range known.list(pipeline.path) {
			if name, _, _ := strings.Cut(filepath.Base(f.path), "_"); name != "sub-"+label && filepath.Base(f.path) != label {
				continue
			}
			for _, dir := range append([]file{f}, known.list(f.path)...) {
				if source.IsFolder(filepath.Join(dir.path, "surf")) || source.IsFolder(filepath.Join(dir.path, "mri")) {
					found = append(found, dir.path)
				}
			}
		}
	}
	return found
}

// findElectrodes ranks the tables among the subject's files and in the folders above them.
func (known folders) findElectrodes(s *Subject, files []file) {
	for _, dir := range lineage(filepath.Dir(s.Runs[0].Path)) {
		files = slices.Concat(files, known.list(dir))
	}
	ranks := map[string]int{}
	var sessions []string
	for _, f := range files {
		if _, seen := ranks[f.path]; seen || !f.is("electrodes", "tsv") || f.entities["sub"] != s.Label {
			continue
		}
		s.Electrodes, ranks[f.path] = append(s.Electrodes, f.path), s.rank(f)
		if session := f.entities["ses"]; session != "" && !slices.Contains(sessions, session) {
			sessions = append(sessions, session)
		}
	}
	slices.SortStableFunc(s.Electrodes, func(a, b string) int { return ranks[a] - ranks[b] })
	if len(sessions) > 1 {
		s.Warnings = append(s.Warnings, "Several sessions have their own electrode positions ("+text.List(sessions)+"). If the implantations differ, open one session's folder.")
	}
}

// rank is lowest for the table that can be placed most exactly.
func (s *Subject) rank(f file) (rank int) {
	const exact, likely, template, unplaceable, scalp, unreadable = 0, 1, 2, 3, 4, 8
	t, err := contacts.Read(f.path)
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
	if filepath.Base(filepath.Dir(f.path)) == "eeg" {
		rank += scalp
	}
	return rank
}
