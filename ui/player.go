package ui

import (
	"fmt"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"ictus/internal/casefile"
	"ictus/ui/internal/host"
)

const frameInterval = time.Second / 25

// player runs the time cursor, and so the traces, the map and the video with it.
type player struct {
	host   *host.Host
	button *host.Button
	speed  float64
	// run tells the ticks of one playing from those of the one before.
	run int
}

func newPlayer(h *host.Host) *player {
	p := &player{host: h, speed: 1}
	p.button = h.NewButton("", theme.MediaPlayIcon(), "Play the traces, the map and the video from the cursor (Space)", p.toggle)
	return p
}

func (p *player) playing() bool { return p.host.State().View.Playing }

func (p *player) toggle() {
	if p.playing() {
		p.stop()
		return
	}
	onset := p.host.State().Seizure().Onset
	p.host.UpdateView(func(v *casefile.View) {
		if page := v.Traces.Page(); !v.HasCursor || !page.Contains(v.Cursor) {
			if v.Cursor = page.From; onset != nil && page.Contains(onset.From) {
				v.Cursor = onset.From
			}
		}
		v.HasCursor, v.Playing = true, true
	})
	p.run++
	p.tick(p.run, time.Now())
}

func (p *player) stop() {
	p.run++
	if p.playing() {
		p.host.UpdateView(func(v *casefile.View) { v.Playing = false })
	}
}

// tick goes by the clock, so slow frames are skipped and time stays true.
func (p *player) tick(run int, last time.Time) {
	time.AfterFunc(frameInterval, func() {
		p.host.Post(func() {
			if run != p.run {
				return
			}
			st, now := p.host.State(), time.Now()
			montaged, err := st.Montaged()
			if err != nil || !st.View.HasCursor || st.View.Cursor >= montaged.Header().Duration() {
				p.stop()
				return
			}
			p.host.UpdateView(func(v *casefile.View) {
				if v.Cursor += p.speed * now.Sub(last).Seconds(); !v.Traces.Page().Contains(v.Cursor) {
					v.Traces.Start = v.Cursor - v.Traces.Seconds/20
				}
			})
			p.tick(run, now)
		})
	})
}

func (p *player) speedItems() []*fyne.MenuItem {
	return host.Options([]float64{0.25, 0.5, 1, 2, 4}, p.speed, func(speed float64) string { return fmt.Sprint(speed, " ×") }, func(speed float64) {
		p.speed = speed
		p.host.Changed()
	})
}

func (p *player) update() {
	icon := theme.MediaPlayIcon()
	if p.playing() {
		icon = theme.MediaPauseIcon()
	}
	if p.button.Icon.Name() != icon.Name() {
		p.button.SetIcon(icon)
	}
}
