//go:build linux

package main

import (
	"bytes"
	"flag"
	"image"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"ictus/analysis/eeg"
	"ictus/internal/casefile"
	"ictus/internal/fixture"
	"ictus/internal/review"
	"ictus/internal/simulation/demo"
	"ictus/internal/study/components"
	"ictus/internal/study/interictal"
	"ictus/internal/study/summary"
)

var screenshots = flag.String("screenshots", "", "take the manual's pictures into this folder")

// step is a part of the tutorial, which ends in a picture.
type step struct {
	picture string
	tabs    map[string]string
	do      func(t *testing.T, s *review.Session)
}

var tutorial = []step{
	{"window", nil, func(*testing.T, *review.Session) {}},
	{"spread", map[string]string{"brain": "strip", "results": "latencies"}, func(_ *testing.T, s *review.Session) {
		s.ShowLatency(6)
		s.SelectTrace("M'7-M'8")
	}},
	{"components", map[string]string{"results": "cards"}, func(t *testing.T, s *review.Session) {
		s.ShowSeizure(s.State().View.Seizure)
		st := s.State()
		montaged, err := st.Montaged()
		fixture.Check(t, err)
		fixture.Check(t, s.Decompose(t.Context(), st, components.DefaultRecipe(st.SeizureStretch(montaged), montaged.Modalities()[0]), st.View.Seizure))
		_, err = review.Await(s, (*review.State).Cards)
		fixture.Check(t, err)
		best := s.State().CardOrder()[:4]
		fixture.Check(t, s.Tick(true, best...))
		s.SelectComponent(best[0], casefile.Topography)
		s.UpdateView(func(v *casefile.View) { v.Traces.Signals, v.Traces.First = casefile.TickedAbove, 0 })
	}},
	{"sources", map[string]string{"brain": "slices", "results": "sources"}, func(t *testing.T, s *review.Session) {
		sources, err := review.Await(s, (*review.State).Sources)
		fixture.Check(t, err)
		_, err = review.Await(s, (*review.State).Graph)
		fixture.Check(t, err)
		leaders, _ := s.State().Leaders()
		leader := sources.Featured(0, leaders)
		if leader.Region != "Left Rolandic operculum" {
			t.Errorf("the tutorial promises the operculum, and the leader lies in the %s", leader.Region)
		}
		s.SelectComponent(leader.Component, casefile.SourceMap)
	}},
	{"spikes", map[string]string{"results": "average"}, func(t *testing.T, s *review.Session) {
		s.ShowRecording(s.State().Recordings[3].ID)
		fixture.Check(t, s.DetectSpikes(t.Context(), s.State(), casefile.SpikeRecipe{Span: eeg.Span{To: 240}, Montage: eeg.Bipolar, Detector: casefile.Envelope}))
		s.UpdateView(func(v *casefile.View) {
			v.Traces.Signals, v.Spikes.Rates, v.Brain.Layer, v.Traces.First = casefile.AsRecorded, true, interictal.SpikeRate.Layer(), 76
		})
		s.SelectTrace("B'1-B'2")
	}},
	{"summary", map[string]string{"case": "tray", "results": "summary"}, func(t *testing.T, s *review.Session) {
		result, err := review.Await(s, (*review.State).Summary)
		fixture.Check(t, err)
		top := result.Rows[0]
		fixture.Check(t, s.Propose(top.Name(), true))
		s.UpdateView(func(v *casefile.View) { v.Traces.First, v.Spikes.Rates = 0, false })
		s.ShowEvidence(top.Cells[summary.ComponentSources].Best())
		for _, figure := range []string{"traces", "brain", "slices"} {
			_, err := s.Pin(figure, 0)
			fixture.Check(t, err)
		}
	}},
}

// TestScreenshots takes the demo through the tutorial, and photographs the real window
// after each step.
func TestScreenshots(t *testing.T) {
	if *screenshots == "" {
		t.Skip("make screenshots runs it")
	}
	d := newDesktop(t, plainWindow)
	d.env = append(d.env, "FYNE_THEME=light")
	path, err := demo.Write(t.Context(), filepath.Join(d.dir, "demo"), demo.Seed)
	fixture.Check(t, err)
	for _, step := range tutorial {
		s, err := review.Open(t.Context(), path)
		fixture.Check(t, err)
		step.do(t, s)
		s.UpdateView(func(v *casefile.View) { v.Tabs = step.tabs })
		fixture.Check(t, s.Close())
		d.photograph(path, filepath.Join(*screenshots, step.picture+".png"))
	}
}

// photograph opens a case, and saves the screen in 256 colours once it is still.
func (d *desktop) photograph(path, picture string) {
	d.exited = d.spawn(exec.Command(d.program, path))
	var id string
	d.until("the case is open", func() bool {
		out, err := d.try("search --onlyvisible --name SIMULATED")
		id = strings.TrimSpace(out)
		return err == nil
	})
	whole := image.Rect(0, 0, 1366, 768)
	d.do("mousemove 1365 767 windowmove %s 0 0 windowsize %[1]s %d %d windowfocus --sync %[1]s", id, whole.Dx(), whole.Dy())
	last, since := d.screen(whole), time.Now()
	d.until("the screen is still", func() bool {
		if now := d.screen(whole); !bytes.Equal(now.Pix, last.Pix) {
			last, since = now, time.Now()
		}
		return time.Since(since) > 6*time.Second
	})
	fixture.FFmpeg(d.t, last.Pix, "-f", "rawvideo", "-pix_fmt", "rgba", "-s", "1366x768", "-i", "-",
		"-vf", "split[a][b];[a]palettegen=reserve_transparent=0[p];[b][p]paletteuse=dither=none", "-y", picture)
	d.quit()
}
