package cli_test

import (
	"bytes"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"ictus/analysis/eeg"
	"ictus/cmd/ictus-batch/internal/cli"
	"ictus/internal/fixture"
)

// The lists are judged by their authors' types and positions alone, with none of the rules
// that are under test.

// listedChannel is a row of a public dataset's tables of channels and electrodes.
type listedChannel struct {
	label, kind, status string
	position            r3.Vec
	placed              bool
}

type channelList struct {
	name     string
	channels []listedChannel
}

func readChannelLists(t *testing.T) []channelList {
	dir := fixture.Shared(t, "channel-lists")
	var lists []channelList
	for _, entry := range fixture.Must(os.ReadDir(dir)) {
		lines := strings.Split(strings.TrimSpace(string(fixture.Contents(t, filepath.Join(dir, entry.Name())))), "\n")
		for _, line := range lines[1:] {
			cells := strings.Split(strings.TrimSpace(line), "\t")
			name := strings.TrimSuffix(entry.Name(), ".tsv") + "/" + cells[0]
			if lists == nil || lists[len(lists)-1].name != name {
				lists = append(lists, channelList{name: name})
			}
			c := listedChannel{label: cells[1], kind: cells[2], status: cells[3]}
			c.position.X, _ = strconv.ParseFloat(cells[4], 64) // n/a counts as 0
			c.position.Y, _ = strconv.ParseFloat(cells[5], 64)
			c.position.Z, _ = strconv.ParseFloat(cells[6], 64)
			c.placed = c.position != r3.Vec{}
			lists[len(lists)-1].channels = append(lists[len(lists)-1].channels, c)
		}
	}
	return lists
}

func (l channelList) hasPositions() bool {
	return slices.ContainsFunc(l.channels, func(c listedChannel) bool { return c.placed })
}

// described is what info prints.
type described struct {
	Channels []struct {
		Name string
		Type eeg.Type
	}
	Pairs, Unpaired []string
	Doubts          []struct{ Electrode, Text string }
}

func describe(t *testing.T, args ...string) described {
	t.Helper()
	var out, log bytes.Buffer
	if code := cli.Run(t.Context(), append([]string{"info", "--json"}, args...), &out, &log); code != 0 {
		t.Fatalf("info %v: exit %d: %s", args, code, &log)
	}
	var d described
	fixture.Check(t, json.Unmarshal(out.Bytes(), &d))
	return d
}

// describe writes the list as a short recording with its table of positions, and with its
// table of types if asked.
func (l channelList) describe(t *testing.T, dir string, withTypes bool) described {
	recording := fixture.Recording{Segments: []eeg.Span{{To: 1}}}
	positions, types := "name\tx\ty\tz\n", "name\ttype\tstatus\n"
	for i, c := range l.channels {
		recording.Signals = append(recording.Signals, fixture.Signal{Label: c.label, Rate: 16, At: fixture.Background(uint64(i))})
		types += fmt.Sprintf("%s\t%s\t%s\n", c.label, c.kind, c.status)
		if c.placed {
			positions += fmt.Sprintf("%s\t%g\t%g\t%g\n", c.label, c.position.X, c.position.Y, c.position.Z)
		}
	}
	args := []string{recording.Write(t, filepath.Join(dir, "list.edf"))}
	if withTypes {
		fixture.Put(t, filepath.Join(dir, "list_channels.tsv"), []byte(types))
	}
	if l.hasPositions() {
		table := filepath.Join(dir, "positions.tsv")
		fixture.Put(t, table, []byte(positions))
		args = append(args, "--contacts", table)
	}
	return describe(t, args...)
}

var (
	lastNumber = regexp.MustCompile(`^(.*?)[ _-]*(\d+)$`)
	// plainSensor matches what is no contact, although some datasets call every input one.
	plainSensor = regexp.MustCompile(`(?i)^(POL )?[LR]?(E[CK]G|EMG|EOG|DC ?\d|\$|TRIG|EVENT|REF)`)
)

// wrongChannels names the contacts that were left out, and what was wrongly taken for one.
func (l channelList) wrongChannels(d described) (wrong []string) {
	for i, c := range l.channels {
		declared, taken := c.kind == "SEEG" || c.kind == "ECOG", d.Channels[i].Type.Intracranial()
		surely := declared && (c.placed || c.status == "good" && !l.hasPositions() && !plainSensor.MatchString(c.label))
		switch {
		case surely && !taken:
			wrong = append(wrong, c.label+" is left out")
		case taken && !c.placed && (!declared || plainSensor.MatchString(c.label) && !strings.HasPrefix(c.label, "DC")):
			wrong = append(wrong, c.label+" is taken for a contact")
		}
	}
	return wrong
}

// wrongPairs names the pairs of contacts that lie far apart, and the neighbours left unpaired.
func (l channelList) wrongPairs(d described) (wrong []string) {
	type step struct {
		from, to int
		mm       float64
	}
	steps := map[string][]step{} // by electrode
	for i, a := range l.channels {
		for k, b := range l.channels {
			pair := slices.Contains(d.Pairs, d.Channels[i].Name+"-"+d.Channels[k].Name)
			if !a.placed || !b.placed || !pair && k != i+1 {
				continue
			}
			from, to := lastNumber.FindStringSubmatch(a.label), lastNumber.FindStringSubmatch(b.label)
			if from == nil || to == nil {
				continue
			}
			stem, span := strings.ToUpper(from[1]), fixture.Must(strconv.Atoi(to[2]))-fixture.Must(strconv.Atoi(from[2]))
			if pair || span == 1 && strings.EqualFold(from[1], to[1]) {
				steps[stem] = append(steps[stem], step{i, k, r3.Norm(r3.Sub(a.position, b.position)) / float64(min(max(span, 1), 3))})
			}
		}
	}
	for _, electrode := range steps {
		slices.SortFunc(electrode, func(a, b step) int { return int(1000 * (a.mm - b.mm)) })
		usual := electrode[(len(electrode)-1)/2].mm
		for _, s := range electrode {
			name := d.Channels[s.from].Name + "-" + d.Channels[s.to].Name
			switch paired := slices.Contains(d.Pairs, name); {
			case paired && s.mm > max(2.5*usual, 25):
				wrong = append(wrong, fmt.Sprintf("%s is %.0f mm long", name, s.mm))
			case !paired && s.mm > 0 && s.mm < 1.3*usual && d.Channels[s.from].Type.Intracranial() && d.Channels[s.to].Type.Intracranial():
				wrong = append(wrong, name+" is missing")
			}
		}
	}
	return wrong
}

func TestRealChannelLists(t *testing.T) {
	lists := readChannelLists(t)
	for name, withTypes := range map[string]bool{"labels and positions": false, "with the tables of types": true} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			dir := t.TempDir()
			var wrong, silent, needless int
			for _, l := range lists {
				d := l.describe(t, dir, withTypes)
				faults := slices.Concat(l.wrongChannels(d), l.wrongPairs(d))
				switch {
				case faults != nil && len(d.Doubts) == 0:
					wrong, silent = wrong+1, silent+1
					t.Logf("%s is wrong with no doubt: %s", l.name, strings.Join(faults, ", "))
				case faults != nil:
					wrong++
					t.Logf("%s is wrong: %s", l.name, strings.Join(faults, ", "))
				case len(d.Doubts) > 0 && l.hasPositions():
					needless++
					t.Logf("%s draws a doubt: %v", l.name, d.Doubts)
				}
			}
			percent := func(n int) float64 { return 100 * float64(n) / float64(len(lists)) }
			t.Logf("of %d lists, %.1f %% are wrong, %.1f %% with no doubt, and %.1f %% draw a needless doubt", len(lists), percent(wrong), percent(silent), percent(needless))
			if percent(wrong) > 3 || percent(silent) > 1 || percent(needless) > 15 {
				t.Error("the limits are 3, 1 and 15 %")
			}
		})
	}
}
