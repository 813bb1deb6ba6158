package sidebar

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"fyne.io/fyne/v2"

	"ictus/internal/casefile"
	"ictus/internal/engine"
	"ictus/internal/phrase"
	"ictus/internal/review"
	"ictus/internal/signals"
	"ictus/ui/internal/channels"
	"ictus/ui/internal/host"
)

// RenameSeizure asks for a seizure's new name.
func RenameSeizure(h *host.Host, z review.Seizure) {
	h.AskText("Rename seizure", "Name", z.Name, func(name string) error { return h.Session.RenameSeizure(z.ID, name) })
}

// AddItems offers what can be added to the case.
func AddItems(h *host.Host) []*fyne.MenuItem {
	return []*fyne.MenuItem{
		fyne.NewMenuItem("A recording…", func() { h.AskFile("Add a recording to this case", func(path string) { AddPaths(h, path) }) }),
		fyne.NewMenuItem("A folder's recordings…", func() {
			h.AskFolder("Add every recording in a folder", "", func(dir string) {
				var paths []string
				h.Run("Looking for recordings", func(ctx context.Context) (err error) {
					paths, err = review.RecordingsIn(ctx, dir)
					return err
				}, func() { AddPaths(h, slices.DeleteFunc(paths, h.Session.UsesFile)...) })
			})
		}),
		fyne.NewMenuItem("A seizure in this recording", func() { h.Try(h.Session.AddSeizure()) }),
	}
}

// AddPaths adds recordings to the case. One that cannot be read does not stop the rest.
func AddPaths(h *host.Host, paths ...string) {
	var notes []string
	earlier := len(h.State().Recordings)
	h.Run("Adding recordings", func(ctx context.Context) error {
		for i, path := range paths {
			engine.Progress(ctx)(float64(i) / float64(len(paths)))
			own, err := h.Session.AddRecording(ctx, path)
			if notes = append(notes, own...); err != nil && (len(paths) == 1 || ctx.Err() != nil) {
				return err
			} else if err != nil {
				notes = append(notes, phrase.Sentence(err))
			}
		}
		return nil
	}, func() {
		h.Enqueue(func() { h.Inform("Recordings added", notes...) })
		if len(paths) > 1 {
			h.Say("If they follow one another, File → Join makes them one timeline")
		}
		channels.OfferCheck(h)
		var added []int
		for _, r := range h.State().Recordings[min(earlier, len(h.State().Recordings)):] {
			added = append(added, r.ID)
		}
		if added != nil {
			OfferNotedSeizures(h, added...)
		}
	})
}

// Join asks which recordings to make one timeline of.
func Join(h *host.Host) {
	st := h.State()
	var names []string
	for _, r := range st.Recordings {
		name := r.Name()
		if montaged, err := st.MontagedOf(r.ID); err == nil {
			name = fmt.Sprintf("%s, from %s for %s", name, montaged.Header().Start.Format("15:04:05"), phrase.Duration(montaged.Header().Duration()))
		}
		names = append(names, name)
	}
	ticked := slices.Repeat([]bool{true}, len(names))
	form := h.NewForm()
	form.Ticks("Recordings", names, ticked)
	form.Note("They need the same channels, and are placed by their start times. Marks keep their places in the signal. " +
		"A channel that is bad in one becomes bad in all, and only the first video is kept.")
	form.Show("Join recordings into one timeline", "Join", func() error {
		var ids []int
		for i, r := range st.Recordings {
			if ticked[i] {
				ids = append(ids, r.ID)
			}
		}
		return h.Session.JoinRecordings(ids)
	})
}

// Locate asks where a recording has moved to.
func Locate(h *host.Host, r casefile.Recording) {
	const refusal = "Cannot use that file"
	h.AskFile("Where is "+r.Name()+"?", func(path string) {
		err := h.Session.Relocate(r.ID, path)
		if !errors.Is(err, signals.ErrOtherSignal) {
			h.Fail(refusal, err)
			return
		}
		h.Ask("This file holds another signal", filepath.Base(path)+" has the start time and the channels of the recording that was marked, but other samples. "+
			"It may be another seizure or another patient, and the marks would then lie on the wrong signal.\n\n"+
			"Use it only if you know it to be the same recording, exported again with another filter or precision.",
			host.Answer{Text: "It is the same recording", Action: func() { h.Fail(refusal, h.Session.RelocateAnyway(r.ID, path)) }})
	})
}

// Details shows what a recording's header says, and what was odd in it.
func Details(h *host.Host, r casefile.Recording) {
	montaged, err := h.State().MontagedOf(r.ID)
	if h.Fail(r.Name(), err) {
		return
	}
	header := montaged.Header()
	lines := []string{r.Path, fmt.Sprintf("%s, %s, %d channels at up to %g Hz, %d gaps, %d annotations.", header.Format,
		phrase.Duration(header.Duration()), len(header.Channels), signals.TopRate(montaged.Traces), len(header.Gaps()), len(header.Annotations))}
	const mostWarnings = 8
	lines = append(lines, header.Warnings[:min(len(header.Warnings), mostWarnings)]...)
	if more := len(header.Warnings) - mostWarnings; more > 0 {
		lines = append(lines, fmt.Sprintf("ictus-batch info lists %d more warnings.", more))
	}
	h.Tell(r.Name(), 560, host.Paragraph(strings.Join(lines, "\n\n")))
}
