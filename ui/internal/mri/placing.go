package mri

import (
	"cmp"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"
	"gonum.org/v1/gonum/spatial/r3"

	"ictus/analysis/eeg"
	"ictus/analysis/implant"
	"ictus/internal/figure"
	"ictus/internal/phrase"
	"ictus/internal/review"
	"ictus/internal/study/imaging"
	"ictus/ui/internal/anatomy"
	"ictus/ui/internal/host"
)

const panelWidth = 250

// placing is the panel beside the slices with which depth electrodes are placed.
type placing struct {
	host    *host.Host
	content *fyne.Container

	scan, electrode, model *host.Button
	snap                   *widget.Check
	outcome, warning       *widget.Label

	// name is the electrode being placed, and chosen its model, or nil for the usual.
	name       string
	chosen     *implant.Model
	tip, entry *r3.Vec
}

func newPlacing(h *host.Host) *placing {
	p := &placing{host: h, outcome: host.Paragraph(""), warning: host.Caution("")}
	p.scan = h.NewChoice("", "The CT or MRI taken with the electrodes in place", func() []*fyne.MenuItem { return anatomy.ScanItems(h) })
	p.electrode = h.NewChoice("", "The electrode to place", p.electrodeItems)
	p.model = h.NewChoice("", "Its model, which gives the contacts' spacing", p.modelItems)
	for _, b := range []*host.Button{p.scan, p.electrode, p.model} {
		b.Importance, b.Alignment = widget.MediumImportance, widget.ButtonAlignLeading
	}
	p.snap = &widget.Check{Text: "Snap to the metal of a CT", Checked: true, OnChanged: func(bool) {
		h.Unfocus()
		p.place()
	}}
	pin := func(end **r3.Vec) func() {
		return func() {
			if im := h.State().Implant().Value; im != nil {
				at := figure.Crosshair(h.State(), im)
				*end = &at
				p.place()
			}
		}
	}
	steps := container.NewVBox(
		host.NewCaption("1. Scan", true), p.scan,
		host.NewCaption("2. Electrode and model", true), p.electrode, p.model,
		host.NewCaption("3. Tip and entry", true),
		host.Paragraph("Click the deepest contact and press Tip. Then click the shaft where it enters the skull and press Entry. Ctrl and the wheel zoom in."),
		container.NewGridWithColumns(2, widget.NewButton("Tip is here", pin(&p.tip)), widget.NewButton("Entry is here", pin(&p.entry))),
		p.snap, p.warning, p.outcome,
	)
	foot := container.NewVBox(
		container.NewGridWithColumns(2, widget.NewButton("Remove it", p.remove), widget.NewButton("Next electrode", p.next)),
		host.Primary("Done", func() { anatomy.Place(h, false) }))
	p.content = container.NewPadded(host.Sized(panelWidth, 0, container.NewBorder(nil, foot, nil, nil, container.NewVScroll(steps))))
	p.content.Hidden = true
	return p
}

// shafts returns the recording's depth electrodes, and the contacts on each.
func (p *placing) shafts() (names []string, contacts map[string]int) {
	contacts = map[string]int{}
	if montaged, err := p.host.State().Montaged(); err == nil {
		for _, c := range montaged.Channels {
			if c.Type.Intracranial() && c.Columns == 0 {
				if _, seen := contacts[c.Electrode]; !seen {
					names = append(names, c.Electrode)
				}
				if contacts[c.Electrode] = max(contacts[c.Electrode], c.Number); c.Pair[0] != "" {
					contacts[c.Electrode] = max(contacts[c.Electrode], c.Number+1)
				}
			}
		}
	}
	return names, contacts
}

func (p *placing) placed(name string) (imaging.Electrode, bool) {
	if im := p.host.State().Implant().Value; im != nil {
		if i := slices.IndexFunc(im.Electrodes, func(e imaging.Electrode) bool { return e.Name == name && e.Type != eeg.Scalp }); i >= 0 {
			return im.Electrodes[i], true
		}
	}
	return imaging.Electrode{}, false
}

func (p *placing) label(name string) string {
	if _, ok := p.placed(name); ok {
		return name + " (placed)"
	}
	return name
}

func (p *placing) choose(name string) {
	p.name, p.chosen, p.tip, p.entry = name, nil, nil, nil
	p.outcome.SetText("")
	if e, ok := p.placed(name); ok {
		p.host.Session.PickPosition(e.Contacts[0].Position)
	}
	p.host.Changed()
}

func (p *placing) next() {
	if names, _ := p.shafts(); len(names) > 0 {
		p.choose(names[(slices.Index(names, p.name)+1)%len(names)])
	}
}

func (p *placing) remove() {
	if p.host.Try(p.host.Session.RemoveElectrode(p.name)) {
		p.tip, p.entry = nil, nil
		p.outcome.SetText(p.name + " has no position now.")
	}
}

func (p *placing) electrodeItems() []*fyne.MenuItem {
	names, _ := p.shafts()
	return host.Options(names, p.name, p.label, p.choose)
}

// usualPitch is that of most stereo-EEG electrodes, in mm.
const usualPitch = 3.5

func (p *placing) currentModel() (implant.Model, error) {
	if p.chosen != nil {
		return *p.chosen, nil
	}
	_, contacts := p.shafts()
	return implant.Uniform(max(1, contacts[p.name]), usualPitch)
}

func (p *placing) modelItems() []*fyne.MenuItem {
	set := func(m implant.Model) {
		p.chosen = &m
		p.place()
	}
	current, _ := p.currentModel()
	items := []*fyne.MenuItem{fyne.NewMenuItem("Any number and pitch…", func() {
		contacts, pitch := float64(len(current.Offsets)), usualPitch
		form := p.host.NewForm()
		form.Numbers("Contacts", &contacts)
		form.Numbers("Centre to centre (mm)", &pitch)
		form.Show("Electrode "+p.name, "OK", func() error {
			m, err := implant.Uniform(int(contacts), pitch)
			if err == nil {
				set(m)
			}
			return err
		})
	})}
	makers := map[string]*fyne.MenuItem{}
	for _, m := range implant.Models() {
		maker, _, _ := strings.Cut(m.Name, " ")
		if makers[maker] == nil {
			makers[maker] = host.Submenu(maker)
			items = append(items, makers[maker])
		}
		menu := makers[maker].ChildMenu
		menu.Items = append(menu.Items, host.Item(m.Name, m.Name == current.Name, func() { set(m) }))
	}
	return items
}

// place places the electrode once both its ends are known.
func (p *placing) place() {
	defer p.host.Changed()
	if p.tip == nil || p.entry == nil {
		return
	}
	model, err := p.currentModel()
	if p.name == "" {
		err = errors.New("this recording has no depth electrode to place")
	}
	onMetal := 0
	if err == nil {
		onMetal, err = p.host.Session.PlaceElectrode(review.Placement{Electrode: p.name, Model: model, Tip: *p.tip, Entry: *p.entry, Snap: p.snap.Checked})
	}
	scan := p.host.State().Scan().Value
	switch _, contacts := p.shafts(); {
	case err != nil:
		p.outcome.SetText(phrase.Sentence(err))
	case len(model.Offsets) < contacts[p.name]:
		p.outcome.SetText(fmt.Sprintf("This model has %d contacts, but %s was recorded with %d: choose another.", len(model.Offsets), p.name, contacts[p.name]))
	case onMetal > 0:
		p.outcome.SetText(fmt.Sprintf("%s is placed, with %d of its %d contacts on metal.", p.name, onMetal, len(model.Offsets)))
	case scan != nil && scan.CT && p.snap.Checked:
		p.outcome.SetText(p.name + " is placed as clicked: no metal was found there. Check the tip, the entry and the model.")
	default:
		p.outcome.SetText(p.name + " is placed as clicked.")
	}
}

func (p *placing) pins() []figure.Pin {
	var pins []figure.Pin
	if p.tip != nil {
		pins = append(pins, figure.Pin{Name: "tip", Position: *p.tip})
	}
	if p.entry != nil {
		pins = append(pins, figure.Pin{Name: "entry", Position: *p.entry})
	}
	return pins
}

func (p *placing) update(st *review.State) {
	fit := func(text string) string { return host.Fit(text, panelWidth-44) }
	if names, _ := p.shafts(); !slices.Contains(names, p.name) {
		if p.name = ""; len(names) > 0 {
			p.name = names[0]
		}
	}
	p.electrode.Label(fit(cmp.Or(p.label(p.name), "No depth electrode")))
	if model, err := p.currentModel(); err == nil {
		p.model.Label(fit(model.Name))
	}
	var misplaced []string
	if im := st.Implant().Value; im != nil {
		misplaced = im.Misplacements(p.name)
	}
	if text := strings.Join(misplaced, " "); text != p.warning.Text {
		p.warning.SetText(text)
	}
	host.Visible(p.warning, misplaced != nil)
	if path := st.Content.Scan.Path; path != "" {
		p.scan.Label(fit(filepath.Base(path)))
	} else {
		p.scan.Label("None: placing on the T1")
	}
}
