package onset

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"

	"ictus/internal/casefile"
	"ictus/internal/figure"
	"ictus/internal/figure/paint"
	"ictus/internal/review"
	"ictus/internal/study/onset"
	"ictus/ui/internal/host"
)

// recruitment lists the channels in the order in which they join the seizure.
type recruitment struct {
	list
	reset *host.Button
}

func newRecruitment(h *host.Host) *recruitment {
	v := &recruitment{}
	v.init(h, func() ([]onset.Row, figure.Rows) {
		f := v.plot.Figure().(figure.Recruitment)
		rows := f.Sorted()
		return rows, f.Layout(v.plot.Bounds(), rows).Rows
	})
	onBrain := h.NewButton("On the brain", nil, "Colour the contacts by their time of recruitment", func() { h.ShowLayer(onset.Recruited.Layer()) })
	v.reset = h.NewButton("Reset edited times", nil, "Go back to the automatic time on every trace", func() { h.Try(h.Session.ResetRecruitments("")) })
	v.Tab = host.NewTab("recruitment", "Recruitment", v.plot, onBrain, v.reset)
	v.plot.OnTap = v.tap
	v.plot.OnHover = func(at paint.Point) desktop.Cursor {
		text := v.plot.Figure().(figure.Recruitment).Ranking().Recruitments.Start()
		if row, ok := v.rowAt(at); ok {
			text = row.Trace.Name + "    Click to see it, and drag the triangle on its trace to correct the time"
		}
		h.Readout(text)
		return desktop.DefaultCursor
	}
	return v
}

// Update implements host.View.
func (v *recruitment) Update(st *review.State) {
	if len(st.Seizure().Recruitments) > 0 {
		v.reset.Enable()
	} else {
		v.reset.Disable()
	}
	shown, warnings := figure.ShowRecruitment(st), ""
	if f, ok := shown.Figure.(figure.Recruitment); ok {
		warnings = f.Warnings()
	}
	v.plot.Set(shown, warnings)
}

// tap leads from a row to the moment of its recruitment.
func (v *recruitment) tap(at paint.Point, _ fyne.KeyModifier) {
	r := v.plot.Figure().(figure.Recruitment).Ranking().Recruitments
	row, ok := v.tapRow(at)
	if !ok || row.InRecruitments < 0 || row.Suspect.IsOpen() || !r.Each[row.InRecruitments].Recruited() {
		return
	}
	v.host.UpdateView(func(view *casefile.View) { view.Traces.HideRecruitment = false })
	v.host.Session.GoTo(r.Each[row.InRecruitments].Time)
}
