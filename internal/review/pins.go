package review

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	"ictus/internal/casefile"
	"ictus/internal/engine"
)

// Pin keeps the view as it is now, for the figure of that name, and returns its ID.
// Rows is how many traces are on screen, or 0.
func (s *Session) Pin(figure string, rows int) (id int, err error) {
	err = s.edit("pin figure", func(st *State) error {
		pin := casefile.Pin{ID: st.NewID(), Figure: figure, Montage: st.Settings.Montage, Rows: rows, View: st.View}
		pin.View.Playing, pin.View.Tabs = false, nil
		id, st.Pins = pin.ID, append(slices.Clone(st.Pins), pin)
		return nil
	})
	return id, err
}

// PinIndex returns a pin's place in the tray, or -1.
func (st *State) PinIndex(id int) int {
	return slices.IndexFunc(st.Pins, func(p casefile.Pin) bool { return p.ID == id })
}

func (s *Session) changePins(name string, id int, change func(pins []casefile.Pin, i int) []casefile.Pin) error {
	return s.edit(name, func(st *State) error {
		i := st.PinIndex(id)
		if i < 0 {
			return errors.New("that figure is no longer in the tray")
		}
		st.Pins = change(slices.Clone(st.Pins), i)
		return nil
	})
}

// changeViews applies a change to the view on screen and to every pin's.
func (st *State) changeViews(change func(v *casefile.View)) {
	st.Pins = slices.Clone(st.Pins)
	for i := range st.Pins {
		change(&st.Pins[i].View)
	}
	change(&st.View)
}

// CaptionPin sets a pin's caption.
func (s *Session) CaptionPin(id int, caption string) error {
	return s.changePins("caption figure", id, func(pins []casefile.Pin, i int) []casefile.Pin {
		pins[i].Caption = strings.TrimSpace(caption)
		return pins
	})
}

// MovePin moves a pin to a place in the tray, counted from 0.
func (s *Session) MovePin(id, to int) error {
	return s.changePins("move figure", id, func(pins []casefile.Pin, i int) []casefile.Pin {
		pin, to := pins[i], min(max(to, 0), len(pins)-1)
		return slices.Insert(slices.Delete(pins, i, i+1), to, pin)
	})
}

// RemovePin takes a pin out of the tray.
func (s *Session) RemovePin(id int) error {
	return s.changePins("remove figure", id, func(pins []casefile.Pin, i int) []casefile.Pin { return slices.Delete(pins, i, i+1) })
}

// Orphaned says why a pin cannot be shown, where the case has lost what it was of.
// It would otherwise show another seizure under its caption.
func (st *State) Orphaned(pin casefile.Pin) error {
	switch v := pin.View; {
	case recordingIndex(st.Recordings, v.Recording) < 0:
		return errors.New("this figure's recording is no longer in the case")
	case v.Seizure != 0 && st.SeizureOf(v.Seizure).Recording != v.Recording:
		return errors.New("this figure's seizure is no longer in the case")
	}
	return nil
}

// AsPinned returns the state in which a pin's figure is drawn. Its results take the
// place of the session's, so ask it of a session that is not the window's.
func (st *State) AsPinned(pin casefile.Pin) *State {
	st.session.mu.Lock()
	defer st.session.mu.Unlock()
	pin.View.Traces.Rows = cmp.Or(pin.View.Traces.Rows, pin.Rows)
	next := *st
	next.View = pin.View
	next.Settings.Montage, next.Settings.AnalysisMontage = pin.Montage, cmp.Or(pin.AnalysisMontage, st.Settings.AnalysisMontage)
	if next.Settings != st.Settings {
		next.derived = st.session.derive(next.Content, st.derived)
	}
	next.constrainView(nil)
	return &next
}

// ShowPin restores a pin's view and montage.
func (s *Session) ShowPin(pin casefile.Pin) error {
	if err := s.State().Orphaned(pin); err != nil {
		return err
	}
	err := s.changeMontages("change montage", func(set *casefile.Settings) {
		set.Montage, set.AnalysisMontage = pin.Montage, cmp.Or(pin.AnalysisMontage, set.AnalysisMontage)
	})
	if err != nil {
		return err
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	next := *s.State()
	pin.View.Tabs = next.View.Tabs
	next.View = pin.View
	next.constrainView(nil)
	s.commit(&next)
	return nil
}

// Revision changes whenever anything does that a pin's figure may show.
func (st *State) Revision() engine.Key {
	return *st.session.memos.revision.Get(st.derived, func() *engine.Key {
		content := st.Content
		content.Pins, content.LastID, content.Settings.Montage = nil, 0, ""
		key := engine.KeyOf(content)
		for _, r := range content.Recordings { // one that was opened again may now be readable
			if montaged := st.montaged[r.ID]; montaged != nil {
				key = engine.KeyOf(key, montaged.File.Serial)
			}
		}
		return &key
	})
}
