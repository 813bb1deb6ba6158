package bids

import (
	"bytes"
	"fmt"
	"math"
	"os"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/xuri/excelize/v2"

	"ictus/analysis/eeg"
	"ictus/internal/fixture"
)

var (
	plantedEvents = []eeg.Event{{Onset: 12.5, Text: "sz onset"}, {Onset: 125, Duration: 0.25, Text: "spike"}}
	eventLayouts  = []string{
		"onset\tduration\ttrial_type\tvalue\tsample\n12.5\tn/a\tsz onset\t2\t6250\n125\t0.25\tn/a\tspike\t62500",
		"Seizure list\nTime\n\nÉvénement;Début (s);Durée (s)\nsz onset;12,5;0\nspike;125;0,25\n;;\n",
		"Label,Start time,End time\nsz onset,12.5,\nspike,125,125.25",
		"startMs,Duration [ms],Note\n12500,0,sz onset\n125000,250,spike",
		"Time (h:mm:ss),Duration (s),Event\n0:00:12.5,0,sz onset\n00:02:05,0.25,spike",
		"Start (mm:ss);End (mm:ss);Text\n0:12,5;0:12,5;sz onset\n2:05;2:05,25;spike",
		"#,onset,duration,comment\n1,12.5 s,-,sz onset\n# checked\n2,125s,250 ms,spike",
		"# onset duration label\n12.5 0 \"sz onset\"\n125 0.25 spike",
	}
)

func TestLayoutsGiveTheSameEvents(t *testing.T) {
	for _, content := range eventLayouts {
		if got, warnings, err := parseEvents(strings.NewReader(content)); !cmp.Equal(got, plantedEvents) || warnings != nil {
			t.Errorf("%q: %v, %v, %v", content, got, warnings, err)
		}
	}
}

func TestEventsTypedAsTimesInExcel(t *testing.T) {
	f := excelize.NewFile()
	fixture.Check(t, f.SetSheetRow("Sheet1", "A1", &[]string{"Start", "End", "Event"}))
	for i, e := range plantedEvents {
		fixture.Check(t, f.SetSheetRow("Sheet1", fmt.Sprint("A", i+2), &[]float64{e.Onset / 86400, (e.Onset + e.Duration) / 86400}))
		fixture.Check(t, f.SetCellStr("Sheet1", fmt.Sprint("C", i+2), e.Text))
	}
	style, err := f.NewStyle(&excelize.Style{NumFmt: 21})
	fixture.Check(t, err)
	fixture.Check(t, f.SetCellStyle("Sheet1", "A1", "B3", style))
	b, err := f.WriteToBuffer()
	fixture.Check(t, err)
	if got, _, err := parseEvents(b); !cmp.Equal(got, plantedEvents) {
		t.Error(got, err)
	}
}

func TestDoubtfulEventsAreSaid(t *testing.T) {
	for content, want := range map[string]string{
		"onset,label\n1:00:05,a":                   "[{3605 0 a []}] [Times written h:mm:ss",
		"onset\tlabel\n1,317.998\ta":               "[{1317.998 0 a []}] []",
		"onset;label\n1.317,998;a\n1\u00a0318,5;b": "[{1317.998 0 a []} {1318.5 0 b []}] []",
		"onset;label\n1,250;a":                     "[{1.25 0 a []}] [The commas",
		"onset,label\nn/a,a\n-2,b\nEnd":            "[{-2 0 b []}] [These lines have no onset and are left out: 2, 4.]",
	} {
		if events, warnings, err := parseEvents(strings.NewReader(content)); !strings.HasPrefix(fmt.Sprint(events, warnings), want) {
			t.Errorf("%q: %v, %v, %v", content, events, warnings, err)
		}
	}
}

func TestAmbiguousEventsAreRefused(t *testing.T) {
	for content, want := range map[string]string{
		"onset,label\n2:05,a":                  "hours and minutes, or minutes and seconds",
		"onset (mm:ss),label\n25:30:00,a":      "does not fit its heading",
		"onset (mm:ss),label\n2.05,a":          "form that its heading says",
		"onset (ms),duration\n1000,250":        "has no unit",
		"Times in ms\nonset,label\n1000,a":     "has no unit",
		"onset (samples),label\n1000,a":        "counts samples",
		"Clock time,label\n10:42:07,a":         "time of day",
		"onset,label\n10:42:07 PM,a":           "not a time from the start",
		"onset (ms)\tlabel\n12,500\ta":         "thousands separator",
		"onset\tlabel\n1,250\ta\n2.5\tb":       "thousands separator",
		"onset,duration,label\n12,5,0,a":       "more cells than the header",
		"start,end\n5,4":                       "ends before it starts",
		"onset,onset\n5,4":                     "two columns",
		"onset,label\n1700000000,a":            "31 days",
		"12.5,0,a\n13,0,b":                     "no column is headed onset",
		"name\tx\ty\tz\nA1\t1\t2\t3":           "no column is headed onset",
		"onset" + strings.Repeat("\n1", 1e6+1): "limit of 1,000,000",
	} {
		_, _, err := parseEvents(strings.NewReader(content))
		fixture.Refused(t, err, want)
	}
}

func TestBadCellCostsOnlyItsRow(t *testing.T) {
	want := []eeg.Event{{Onset: 1.125, Text: "a"}, {Onset: 3, Text: "c"}}
	for _, row := range []string{"#DIV/0!\t0\tb", "2\t#VALUE!\tb", "2\x00\t0\tb", "2\t0\tb\x00", "\x00\x00", "2\t-1\tb", "1e18\t0\tb", "2:05\t0\tb", "n,d\t0\tb", "2\t0\tb\tb"} {
		got, warnings, err := parseEvents(strings.NewReader("onset\tduration\ttrial_type\n1.125\t0\ta\n" + row + "\n3\t0\tc\n"))
		if !cmp.Equal(got, want) || len(warnings) != 1 || !strings.Contains(warnings[0], "line 3 ") {
			t.Errorf("%q: %v, %v, %v", row, got, warnings, err)
		}
	}
	for _, row := range []string{"A2\t#REF!", "A\x002\tbad", "\tbad"} {
		got, warnings, err := parseChannels(strings.NewReader("name\tstatus\nA1\tbad\n" + row + "\n"))
		if !cmp.Equal(got, []eeg.ChannelFacts{{Name: "A1", Bad: true}}) || len(warnings) != 1 || !strings.Contains(warnings[0], "line 3 ") {
			t.Errorf("%q: %v, %v, %v", row, got, warnings, err)
		}
	}
	// Several times beyond the limit are milliseconds, and then so are the small ones.
	_, _, err := parseEvents(strings.NewReader("onset,label\n5000,a\n3000000,b\n3100000,c"))
	fixture.Refused(t, err, "31 days")
}

func TestChannelsOfEvents(t *testing.T) {
	for _, heading := range []string{"electrodes_involved", "electrodes_involved_onset", "channel", "ch_names", "Channel names", "Kanäle"} {
		for cell, want := range map[string][]string{
			"G3": {"G3"}, "G3, A'1;B2": {"G3", "A'1", "B2"}, `['G3', "A'1"]`: {"G3", "A'1"}, "('G3',)": {"G3"}, "all": nil, "n/a": nil, "[]": nil,
		} {
			got, _, err := parseEvents(strings.NewReader("onset\tduration\ttrial_type\t" + heading + "\n1\t15\tartefact\t" + cell))
			if len(got) != 1 || !cmp.Equal(got[0].Channels, want) {
				t.Errorf("%s %s: %v, %v", heading, cell, got, err)
			}
		}
	}
}

func TestEventsReadBack(t *testing.T) {
	var want []eeg.Event
	for i, text := range []string{"=1+1", "'=1", "- flat", "@x", `"a" and "b"`, `5" gap`, "a, b; c", "é ☃", "# 1", "?", "Total", "007", ""} {
		want = append(want, eeg.Event{Onset: 86400 + float64(i)/3, Duration: 1.0 / 1024, Text: text, Channels: []string{"A'1-A'2", "B 2"}})
	}
	for _, want := range [][]eeg.Event{want, nil, {{Onset: 1.125, Duration: 250.375}}} {
		var b bytes.Buffer
		fixture.Check(t, WriteEvents(&b, want))
		if strings.Contains(b.String(), "\t=") {
			t.Error("a cell is a formula")
		}
		if got, warnings, err := parseEvents(&b); !cmp.Equal(got, want) || warnings != nil || err != nil {
			t.Error(cmp.Diff(want, got), warnings, err)
		}
	}
	fixture.Refused(t, WriteEvents(&bytes.Buffer{}, []eeg.Event{{Onset: math.NaN()}}), "impossible time")
}

var channelLayouts = []string{
	"name\ttype\tunits\tgroup\tstatus\nA'1\tSEEG\tµV\tA'\tgood\nA'2\tSEEG\tn/a\tA'\tbad\n",
	"Channels;Patient 4\n\nBad?;Channel name;Unit;Channel Type;Shaft\n;A'1;µV;depth;A'\nx;A'2;;sEEG;A'\n",
	"```csv\nElectrode,Contact,Type,Units,Good\nA',1,seeg,µV,TRUE\n,2,seeg,-,FALSE\n```",
}

func TestLayoutsGiveTheSameChannels(t *testing.T) {
	want := []eeg.ChannelFacts{{Name: "A'1", Type: eeg.SEEG, Group: "A'", Unit: "µV"}, {Name: "A'2", Type: eeg.SEEG, Group: "A'", Bad: true}}
	for _, content := range channelLayouts {
		if got, warnings, err := parseChannels(strings.NewReader(content)); !cmp.Equal(got, want) || warnings != nil {
			t.Errorf("%q: %v, %v, %v", content, got, warnings, err)
		}
	}
}

func TestDoubtfulChannels(t *testing.T) {
	for content, want := range map[string]string{
		"name,status\nA1,1":         "write good or bad",
		"name,status\n,bad":         "no channel name",
		"name,type":                 "no channels",
		"name,x,y,z\nA1,1,2,3":      "no header",
		"name,type\nA1,iEEG":        `unknown type, which is not used: A1 ("iEEG")`,
		"name,type\nA1,EEG\nA1,ECG": "more than once: A1",
	} {
		if _, warnings, err := parseChannels(strings.NewReader(content)); !strings.Contains(fmt.Sprint(warnings, err), want) {
			t.Errorf("%q: %v, %v", content, warnings, err)
		}
	}
}

func TestRealTables(t *testing.T) {
	const stem = "bids/sub-HUP060_ses-presurgery_task-ictal_acq-seeg_run-01_"
	run := SideFiles(strings.Replace(fixture.Shared(t, stem+"ieeg.json"), ".json", ".edf", 1))
	events, warnings, err := ReadEvents(run.Events)
	if fmt.Sprint(events) != "[{120 0 sz onset []} {317.998 0 sz offset []}]" || warnings != nil || run.Mains != 60 {
		t.Error(run, events, warnings, err)
	}
	channels, warnings, err := ReadChannels(run.Channels)
	bad := 0
	for _, c := range channels {
		if c.Bad {
			bad++
		}
	}
	if len(channels) != 59 || bad != 23 || warnings != nil {
		t.Error(channels, warnings, err)
	}
}

func FuzzEvents(f *testing.F) {
	for _, content := range eventLayouts {
		f.Add(content)
	}
	f.Fuzz(func(t *testing.T, content string) {
		events, _, _ := parseEvents(strings.NewReader(content))
		var b bytes.Buffer
		fixture.Check(t, WriteEvents(&b, events))
		again, _, err := parseEvents(&b)
		if !cmp.Equal(events, again, cmp.Comparer(func(a, b eeg.Event) bool { return a.Onset == b.Onset && a.Duration == b.Duration })) {
			t.Error(events, again, err)
		}
	})
}

func FuzzChannels(f *testing.F) {
	for _, content := range channelLayouts {
		f.Add(content)
	}
	f.Fuzz(func(t *testing.T, content string) {
		if channels, _, err := parseChannels(strings.NewReader(content)); (err == nil) == (channels == nil) {
			t.Error(channels, err)
		}
	})
}

func ExampleWriteEvents() {
	if err := WriteEvents(os.Stdout, []eeg.Event{{Onset: 120, Text: "onset"}, {Onset: 7.25, Duration: 0.5, Text: "spike", Channels: []string{"A'1-A'2"}}}); err != nil {
		panic(err)
	}
	// Output:
	// onset	duration	trial_type	channel
	// 120	0	onset	n/a
	// 7.25	0.5	spike	A'1-A'2
}
