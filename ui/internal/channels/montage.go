package channels

import (
	"fmt"
	"slices"
	"strings"

	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"ictus/analysis/eeg"
	"ictus/formats/anywave"
	"ictus/internal/phrase"
	"ictus/internal/signals"
	"ictus/ui/internal/host"
)

func montageText(pairs []eeg.Pair) string {
	lines := make([]string, len(pairs))
	for i, p := range pairs {
		if lines[i] = p.Channel; p.Reference != "" {
			lines[i] += " - " + p.Reference
		}
	}
	return strings.Join(lines, "\n")
}

// parseMontage reads a trace a line. A channel's own name may have a hyphen, so each
// place of one is tried. Known pairs pass even where this recording cannot give them.
func parseMontage(text string, channels []eeg.Channel, known []eeg.Pair) ([]eeg.Pair, error) {
	var pairs []eeg.Pair
	for n, line := range strings.Split(strings.NewReplacer("−", "-", "–", "-").Replace(text), "\n") {
		if line = strings.TrimSpace(line); line == "" {
			continue
		}
		tries := readings(line, channels)
		k := slices.IndexFunc(tries, func(p eeg.Pair) bool {
			traces, _ := eeg.DerivePairs(channels, []eeg.Pair{p}, nil)
			return len(traces) == 1 || slices.Contains(known, p)
		})
		if k < 0 {
			return nil, fmt.Errorf("line %d, %q, is not a channel of this recording, or two in one unit with a hyphen between them", n+1, line)
		}
		pairs = append(pairs, tries[k])
	}
	return pairs, nil
}

// readings lists what a line could mean. With a hyphen it is one channel only if that
// is its very name, since the matching of names would drop a reference such as AVG.
func readings(line string, channels []eeg.Channel) []eeg.Pair {
	var tries []eeg.Pair
	if tight := strings.ReplaceAll(line, " ", ""); !strings.Contains(line, "-") || slices.ContainsFunc(channels, func(c eeg.Channel) bool {
		return strings.EqualFold(c.Name, tight) || c.Label == line
	}) {
		tries = append(tries, eeg.Pair{Channel: line})
	}
	for i, r := range line {
		if reference := strings.TrimSpace(line[min(i+1, len(line)):]); r == '-' && reference != "" {
			if strings.EqualFold(reference, eeg.AverageReference) {
				reference = eeg.AverageReference
			}
			tries = append(tries, eeg.Pair{Channel: strings.TrimSpace(line[:i]), Reference: reference})
		}
	}
	return tries
}

// pairsOf writes traces as pairs. A Laplacian has none, and keeps only its contact.
func pairsOf(montaged *signals.Montaged, traces []eeg.Derivation) []eeg.Pair {
	var pairs []eeg.Pair
	for _, shown := range traces {
		d, ok := montaged.Trace(shown.Name)
		if !ok {
			continue
		}
		p := eeg.Pair{Channel: montaged.Channels[d.Terms[0].Channel].Name}
		if d.Reference != nil {
			p.Reference = eeg.AverageReference
		} else if len(d.Terms) == 2 && d.Name != p.Channel {
			p.Reference = montaged.Channels[d.Terms[1].Channel].Name
		}
		pairs = append(pairs, p)
	}
	return pairs
}

// EditMontage opens the editor of the case's own montage.
func EditMontage(h *host.Host) {
	st := h.State()
	montaged, err := st.Montaged()
	if h.Fail("Cannot edit the montage", err) {
		return
	}
	form := h.NewForm()
	text := form.NewEntry(montageText(st.Custom))
	text.SetLines(14)
	text.SetPlaceHolder("A1 - A2\nB1 - C4\nCz - AVG\nEKG")
	add := func(traces []eeg.Derivation) func() {
		return func() { text.SetText(strings.TrimSpace(text.Text + "\n" + montageText(pairsOf(montaged, traces)))) }
	}
	selected := widget.NewButton("Add the selected traces", add(st.Selected()))
	if len(st.Selected()) == 0 {
		selected.Disable()
	}
	form.Above(container.NewHBox(widget.NewButton("Add the traces shown", add(st.Visible())), selected))
	form.Above(text)
	form.Note("A trace a line, in the order wanted: a channel, a channel minus another, or a channel minus AVG, the average of its type.")
	form.Show("Custom montage", "Show it", func() error {
		pairs, err := parseMontage(text.Text, montaged.Channels, st.Custom)
		if err == nil {
			_, err = h.Session.SetCustomMontage(pairs)
		}
		return err
	})
}

// LoadMontage makes an AnyWave montage the case's own.
func LoadMontage(h *host.Host, path string) {
	pairs, err := anywave.ReadMontage(path)
	var missing []string
	if err == nil {
		missing, err = h.Session.SetCustomMontage(pairs)
	}
	if !h.Fail("Cannot load the montage", err) && len(missing) > 0 {
		h.Inform("The montage is shown", "This recording cannot give "+phrase.List(missing)+".")
	}
}
