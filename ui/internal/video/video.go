// Package video is the view of the patient's video, which follows the time cursor.
package video

import (
	"context"
	"math"
	"path/filepath"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"ictus/internal/casefile"
	"ictus/internal/figure"
	"ictus/internal/fileio/video"
	"ictus/internal/phrase"
	"ictus/internal/review"
	"ictus/ui/internal/host"
	"ictus/ui/internal/plot"
)

// View shows the frame at the time cursor. It is not among figure.Views, so pictures of
// the patient are never exported.
type View struct {
	host.Tab
	plot   *plot.Plot
	host   *host.Host
	offset *host.Button
	// shifts holds the offset's controls, which are hidden without a video.
	shifts fyne.CanvasObject

	// path is the file that is open or being opened.
	path  string
	video *video.Video
	err   error
}

// New returns the view.
func New(h *host.Host) *View {
	v := &View{host: h, plot: plot.New(h)}
	nudge := func(label string, seconds float64) *host.Button {
		return h.NewButton(label, nil, "Shift the video against the traces", func() {
			if saved := h.State().Recording().Video; saved.Path != "" {
				saved.Offset = math.Round((saved.Offset+seconds)*1e3) / 1e3
				h.Try(h.Session.SetVideo(saved))
			}
		})
	}
	v.offset = h.NewButton("", nil, "The recording's time at the video's first frame", func() { editOffset(h) })
	v.shifts = container.NewHBox(v.offset, nudge("−1 s", -1), nudge("−40 ms", -0.04), nudge("+40 ms", 0.04), nudge("+1 s", 1))
	v.Tab = host.NewTab("video", "Video", v.plot, h.NewChoice("File", "Load or remove the video", func() []*fyne.MenuItem { return Items(h) }), v.shifts)
	return v
}

// Items offers what can be done about the recording's video.
func Items(h *host.Host) []*fyne.MenuItem {
	none := h.State().Recording().Video.Path == ""
	return []*fyne.MenuItem{
		fyne.NewMenuItem("Load the video of this recording…", func() { Ask(h) }),
		{Label: "Offset…", Disabled: none, Action: func() { editOffset(h) }},
		{Label: "Remove the video", Disabled: none, Action: func() { h.Try(h.Session.SetVideo(casefile.Video{})) }},
	}
}

// Ask asks for the video of the recording on screen.
func Ask(h *host.Host) { h.AskFile("Load the patient's video", func(path string) { Load(h, path) }) }

// Load ties a video to the recording on screen, and shows it.
func Load(h *host.Host, path string) {
	saved := h.State().Recording().Video
	if filepath.Base(saved.Path) != filepath.Base(path) { // one that only moved keeps its offset
		saved.Offset = 0
	}
	if saved.Path = path; h.Try(h.Session.SetVideo(saved)) {
		h.Show("video", false)
	}
}

func editOffset(h *host.Host) {
	saved := h.State().Recording().Video
	if saved.Path == "" {
		Ask(h)
		return
	}
	form := h.NewForm()
	form.Numbers("Video starts at (s)", &saved.Offset)
	form.Note("The recording's time at the video's first frame. It is negative where the video started first.")
	form.Show("Video offset", "OK", func() error { return h.Session.SetVideo(saved) })
}

// BroughtToFront implements host.FrontListener: a video that did not open is tried again, since
// ffmpeg may have been installed meanwhile.
func (v *View) BroughtToFront() {
	if v.err != nil {
		v.Close()
	}
}

// Close ends ffmpeg.
func (v *View) Close() {
	if v.video != nil {
		v.video.Close()
	}
	v.path, v.video, v.err = "", nil, nil
}

// Error says why the video cannot be shown.
type Error struct{ Cause error }

func (e *Error) Error() string { return e.Cause.Error() }

func (e *Error) Unwrap() error { return e.Cause }

func (v *View) open(path string) {
	v.Close()
	if v.path = path; path == "" {
		return
	}
	v.host.Go(func() func() {
		opened, err := video.Open(context.Background(), path)
		return func() {
			switch {
			case v.path == path && err != nil:
				v.err = &Error{err}
			case v.path == path && v.video == nil:
				v.video = opened
			case err == nil:
				opened.Close()
			}
			v.host.Changed()
		}
	})
}

// Update implements host.View.
func (v *View) Update(st *review.State) {
	saved := st.Recording().Video
	v.offset.Label("Starts at " + phrase.Number(saved.Offset, 9) + " s")
	host.Visible(v.shifts, saved.Path != "")
	if saved.Path != v.path {
		v.open(saved.Path)
	}
	switch {
	case saved.Path == "":
		v.plot.Set(figure.Shown{Err: review.NeedVideo}, "")
	case v.video == nil:
		v.plot.Set(figure.Shown{Err: v.err}, "")
	default:
		f := frame{video: figure.RefTo(v.video), seconds: st.View.Traces.Start - saved.Offset, of: "the page's start", playing: st.View.Playing}
		if st.View.HasCursor {
			f.seconds, f.of = st.View.Cursor-saved.Offset, "the cursor"
		}
		v.plot.Set(figure.Shown{Figure: f}, "")
	}
}
