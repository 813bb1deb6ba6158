package ui

import (
	"context"
	"fmt"
	"path/filepath"

	"ictus/formats/bids"
	"ictus/internal/review"
	"ictus/ui/internal/host"
)

func (w *window) askFolder() {
	w.AskFolder("Open a BIDS folder, or a folder of recordings", "", w.openFolder)
}

// openFolder opens a subject of a BIDS dataset. Any other folder's recordings become
// one case.
func (w *window) openFolder(dir string) {
	w.Say("Looking in " + filepath.Base(dir) + "…")
	w.Go(func() func() {
		subjects, err := bids.Find(dir)
		var paths []string
		if err != nil {
			if paths, _ = review.RecordingsIn(context.Background(), dir); paths != nil {
				err = nil
			}
		}
		return func() {
			switch w.Say(""); {
			case w.Fail("Cannot open "+filepath.Base(dir), err):
			case len(paths) == 1:
				w.open(paths...)
			case paths != nil:
				w.Choose(filepath.Base(dir), fmt.Sprintf("This folder holds %d recordings. Are they all of one patient?", len(paths)),
					host.Answer{Text: "Yes, open them as one case", Action: func() { w.open(paths...) }})
			default:
				w.pickSubject(dir, subjects)
			}
		}
	})
}

func (w *window) pickSubject(dir string, subjects []bids.Subject) {
	chosen := 0
	open := func() error {
		subject := subjects[chosen]
		w.load(subject.Label, func(ctx context.Context) (*review.Session, error) { return review.OpenSubject(ctx, dir, subject) },
			func(session *review.Session) { w.adopt(session, nil) })
		return nil
	}
	if len(subjects) == 1 {
		w.Try(open())
		return
	}
	form := w.NewForm()
	host.Pick(form, "Subject", host.Indexes(subjects), &chosen, func(i int) string {
		s := subjects[i]
		text := fmt.Sprintf("%s: %d runs", s.Label, len(s.Runs))
		if len(s.Runs) == 1 {
			text = s.Label + ": 1 run"
		}
		if len(s.Electrodes) > 0 {
			text += ", electrodes"
		}
		if len(s.Anatomy) > 0 {
			text += ", anatomy"
		}
		return text
	})
	form.Show("Open a subject of "+filepath.Base(dir), "Open", open)
}
