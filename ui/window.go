package ui

import (
	"sync/atomic"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"

	"ictus/internal/figure"
	"ictus/internal/figure/paint"
	"ictus/ui/internal/host"
)

// The preferences that outlast a case.
const (
	widthPreference  = "width"
	heightPreference = "height"
	themePreference  = "theme"
	recentPreference = "recent"
)

// window is the program's one window: the welcome page, or an open case.
type window struct {
	*host.Host
	app fyne.App
	// post is Host.Post for any goroutine, since Host is replaced with the case.
	post   func(func())
	status *status
	// work is nil on the welcome page.
	work *workspace
	// menuLook is what the menu bar was last built from.
	menuLook string
	opening  bool
	updating atomic.Bool // an update is on its way to the UI goroutine
}

func newWindow(a fyne.App, post func(func())) *window {
	w := &window{app: a}
	w.post = func(f func()) { post(func() { w.Guard(f) }) }
	w.Host = &host.Host{Frame: w, Window: a.NewWindow("Ictus"), Post: w.post}
	w.applyTheme()
	w.status = newStatus(w.Host)
	preferences := a.Preferences()
	w.Window.SetPadded(false)
	w.Window.SetMaster()
	w.Window.SetCloseIntercept(w.quit)
	w.Window.SetOnDropped(func(_ fyne.Position, files []fyne.URI) { w.Guard(func() { w.drop(files) }) })
	w.Window.Canvas().SetOnTypedKey(func(e *fyne.KeyEvent) { w.Guard(func() { w.TypedKey(e) }) })
	w.Window.Canvas().SetOnTypedRune(func(r rune) { w.Guard(func() { w.TypedRune(r) }) })
	a.Settings().AddListener(func(fyne.Settings) { w.Changed() })
	w.showPage(w.welcome())
	w.Window.Resize(fyne.NewSize(
		float32(preferences.FloatWithFallback(widthPreference, 1340)), float32(preferences.FloatWithFallback(heightPreference, 700))))
	return w
}

func (w *window) showPage(page fyne.CanvasObject) {
	w.Readout("") // what was under the pointer is gone
	w.Window.SetContent(container.NewBorder(nil, w.status.content, nil, nil, page))
	w.update()
}

// Changed implements host.Frame. Fyne's queue is unbounded, so calls coalesce.
func (w *window) Changed() {
	if w.updating.CompareAndSwap(false, true) {
		w.post(func() {
			w.updating.Store(false)
			w.update()
		})
	}
}

func (w *window) update() {
	w.Theme = paint.Light()
	if look(w.app.Preferences().String(themePreference)).dark(w.app.Settings().ThemeVariant()) {
		w.Theme = paint.Dark()
	}
	title := "Ictus"
	if w.work != nil {
		st := w.State()
		if title = st.Label + " – Ictus"; st.Simulated {
			title = st.Label + " (" + figure.Simulated + ") – Ictus"
		}
		w.Guard(func() { w.work.update(st) })
		w.CallWatchers(st)
	}
	if w.Window.Title() != title {
		w.Window.SetTitle(title)
	}
	w.status.update()
	before := w.Window.MainMenu()
	if w.updateMenus(); w.Window.MainMenu() != before {
		for _, m := range w.Window.MainMenu().Items {
			w.GuardItems(m.Items)
		}
	}
}

// Say implements host.Frame.
func (w *window) Say(message string) { w.status.say(message) }

// Readout implements host.Frame.
func (w *window) Readout(text string) { w.status.read(text) }

// Show implements host.Frame.
func (w *window) Show(view string, maximized bool) {
	if w.work != nil {
		w.work.show(view, maximized)
	}
}

// Front implements host.Frame.
func (w *window) Front(view string) { w.work.front(view) }

// VisibleViews implements host.Frame.
func (w *window) VisibleViews() []string { return w.work.visibleViews() }

func (w *window) applyTheme() {
	w.app.Settings().SetTheme(&windowTheme{Theme: theme.DefaultTheme(), look: look(w.app.Preferences().String(themePreference))})
}

// quit closes the window, but asks first if that would lose edits.
func (w *window) quit() {
	w.leave(func() {
		size := w.Window.Canvas().Size()
		w.app.Preferences().SetFloat(widthPreference, float64(size.Width))
		w.app.Preferences().SetFloat(heightPreference, float64(size.Height))
		w.Window.Close()
	})
}
