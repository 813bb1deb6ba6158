package traces

import (
	"errors"
	"fmt"

	"fyne.io/fyne/v2"

	"ictus/analysis/dsp"
	"ictus/internal/casefile"
	"ictus/internal/signals"
	"ictus/ui/internal/host"
)

func hertz(hz float64) string {
	if hz == 0 {
		return "Off"
	}
	return fmt.Sprint(hz, " Hz")
}

// setFilter refuses cut-offs that the recording cannot take.
func setFilter(h *host.Host, highPass, lowPass float64) error {
	montaged, err := h.State().Montaged()
	if err != nil {
		return err
	}
	if lowPass > 0 && highPass >= lowPass {
		return errors.New("the high-pass must lie below the low-pass")
	}
	if _, err := dsp.NewFilter(dsp.FilterSpec{HighPass: highPass, LowPass: lowPass}, signals.TopRate(montaged.Traces)); err != nil {
		return err
	}
	h.UpdateView(func(v *casefile.View) { v.Traces.HighPass, v.Traces.LowPass = highPass, lowPass })
	return nil
}

// FilterItems offers the display filters and the mains frequency.
func FilterItems(h *host.Host) []*fyne.MenuItem {
	view, mains := h.State().View.Traces, h.State().Recording().Mains
	setNotch := func(on bool) { h.UpdateView(func(v *casefile.View) { v.Traces.Notch = on }) }
	return []*fyne.MenuItem{
		host.Submenu("High-pass", host.Options([]float64{0, 0.05, 0.16, 0.3, 0.53, 1, 1.6, 3, 5, 10, 30, 80}, view.HighPass, hertz,
			func(hz float64) { h.Try(setFilter(h, hz, view.LowPass)) })...),
		host.Submenu("Low-pass", host.Options([]float64{0, 15, 30, 50, 70, 120, 200, 300, 500}, view.LowPass, hertz,
			func(hz float64) { h.Try(setFilter(h, view.HighPass, hz)) })...),
		host.Submenu("Notch", host.Options([]float64{0, 50, 60}, h.State().Filter().Notch, hertz, func(hz float64) {
			if hz == 0 || hz == mains || h.Try(h.Session.SetMains(hz)) {
				setNotch(hz > 0)
			}
		})...),
		fyne.NewMenuItem("Other cut-offs…", func() { EditFilters(h) }),
		fyne.NewMenuItemSeparator(),
		host.Submenu("Mains, which analyses skip", host.Options([]float64{0, 50, 60}, mains, hertz, func(hz float64) { h.Try(h.Session.SetMains(hz)) })...),
	}
}

// EditFilters asks for the cut-offs.
func EditFilters(h *host.Host) {
	view := h.State().View.Traces
	form := h.NewForm()
	form.Numbers("High-pass (Hz)", &view.HighPass)
	form.Numbers("Low-pass (Hz)", &view.LowPass)
	form.Note("0 turns a filter off. Filters change only how traces are shown.")
	form.Show("Filters", "OK", func() error { return setFilter(h, view.HighPass, view.LowPass) })
}
