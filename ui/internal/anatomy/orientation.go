package anatomy

import (
	"context"
	"errors"
	"path/filepath"

	"ictus/formats/nifti"
	"ictus/ui/internal/host"
)

// AskOrientation asks which of an image's two orientations is right, and then goes on.
func AskOrientation(h *host.Host, conflict *nifti.ConflictError, then func()) {
	follow := func(form nifti.Form) host.Answer {
		return host.Answer{Text: "Follow the " + string(form), Action: func() {
			if h.Try(h.Session.Orient(conflict.Path, form)) {
				then()
			}
		}}
	}
	h.Ask("Which side is left?", filepath.Base(conflict.Path)+" holds two orientations, its sform and its qform, and one is the other's mirror image. "+
		"Programs differ in which they follow.\n\nThe safe course is to cancel, and convert the image again from its DICOM files. "+
		"If you choose, check the side on the slices against a known lesion or marker.", follow(nifti.Sform), follow(nifti.Qform))
}

// runOriented is Host.Run for work that opens images. It asks about one whose orientation is
// in conflict, and starts again.
func runOriented(h *host.Host, title string, work func(ctx context.Context) error, then func()) {
	var conflict *nifti.ConflictError
	h.Run(title, func(ctx context.Context) error {
		err := work(ctx)
		if errors.As(err, &conflict) {
			return nil
		}
		return err
	}, func() {
		if conflict == nil {
			then()
			return
		}
		AskOrientation(h, conflict, func() { runOriented(h, title, work, then) })
	})
}
