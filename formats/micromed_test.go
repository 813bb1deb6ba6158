package formats_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"
)

// reduced starts at 23:59:55, a second after its header's time, and has parts at 0 and 10 s.
func reduced() set { return study{resume: 10}.filled().micromed(2) }

func evt(events ...string) string {
	return `<?xml version="1.0" encoding="utf-16"?><EventFile><EventTypes><Category><Definition Name="Seizure"><Guid>AB-1</Guid></Definition>` +
		"</Category></EventTypes><Events><Event>" + strings.Join(events, "</Event><Event>") + "</Event></Events></EventFile>"
}

func TestMicromedEventFile(t *testing.T) {
	const (
		crise = "<Begin>2020-03-05T00:00:05.500</Begin><End>2020-03-05T00:00:05.500</End><Text>Crise</Text><CreatedBy>" + patient + "</CreatedBy>"
		typed = "<EventDefinitionGuid>ab-1</EventDefinitionGuid><Begin>2020-03-04T23:59:55.2500000+01:00</Begin>" +
			"<End>2020-03-05T00:00:05.75+01:00</End><ExtraText>main\n&amp; tête</ExtraText>"
	)
	for content, want := range map[string]string{
		evt(crise, typed): "[{0.25 10.5 Seizure: main & tête} {10.25 0 onset} {10.5 0 Crise}] []$",
		evt(strings.ReplaceAll(crise, ".500", ".500Z")): "{10.5 0 Crise}]|marks its times as UTC",
		evt(crise, "<Begin>soon</Begin>"):               "{10.5 0 Crise}]|no readable time are left out: 1 of 2",
		evt(strings.ReplaceAll(crise, "2020", "2021")):  "[{10.25 0 onset}]|outside the recording are left out: 1 of 1",
		strings.Split(evt(crise, typed), "<Extra")[0]:   "{10.5 0 Crise}]|.EVT file is damaged",
		"Tmu\tCode\tTriNo\n":                            "[{10.25 0 onset}]|is not Micromed's",
	} {
		stem := reduced().with(".evt", content).write(t, t.TempDir(), "a")
		for _, extension := range []string{".TRC", ".evt"} {
			r := open(t, stem+extension)
			wantSummary(t, r, strings.Split(want, "|")...)
			if h := r.Header(); !slices.Equal(h.Files, []string{stem + ".TRC", stem + ".evt"}) || strings.Contains(fmt.Sprint(h), patient) {
				t.Errorf("%+v", h)
			}
		}
	}
	wantSummary(t, open(t, reduced().with(".EVT", evt(crise)).patch(".TRC", 128, 0, 0).path(t)), "[{10.25 0 onset}]", "date was removed")
}

func TestMicromedEventLists(t *testing.T) {
	const list = trcElectrodes - 80
	files := reduced().patch(".TRC", 384+12, 0).patch(".TRC", list, []byte("Seizure")...).patch(".TRC", list+64, 100, 0, 0, 0, 44, 1)
	wantSummary(t, open(t, files.path(t)), "[{0.5 10 Seizure} {10.25 0 onset}]", noWarnings)
}

func TestHeadersThatContradictThemselvesAreRefused(t *testing.T) {
	const trcSamples = trcElectrodes + 6*128
	for _, tt := range []struct {
		files set
		want  string
	}{
		{trc().patch(".TRC", 138, littleEndian(trcSamples-2)...), "samples start inside its list LABCOD"},
		{trc().patch(".TRC", 138, littleEndian(trcSamples+2)...), "for its samples"},
		{trc().patch(".TRC", 240, 'X'), "in the place of TRONCA"},
		{trc().patch(".TRC", trcOrder+2, 5), "channels 1 and 2 are the same input"},
		{reduced().patch(".TRC", 240+8, 0, 0, 0, 1), "list of segments lies outside"},
		{reduced().patch(".TRC", trcSegments+8, 1, 0), "overlap or are out of order"},
		{reduced().patch(".TRC", trcSegments+16, 0, 40, 0, 0, 100), "overlap or are out of order"},
		{vhdr().edit(".vhdr", "Channels=5", "Channels=4\r\nDataPoints=400", "Ch5=", ";"),
			"lists 4 channels and the .eeg file holds 5"},
		{lay().edit(".lay", "Count=5", "Count=6"), "are those of 5"},
		{lay().edit(".lay", "=Interleaved", "=32BitInterleaved"), "32 bits"},
	} {
		wantRefusal(t, tt.files.path(t), tt.want)
	}
}

func TestBrainVisionBadIntervalKeepsItsChannel(t *testing.T) {
	r := open(t, vhdr().edit(".vmrk", "Comment,onset,251,1,0", "Bad Interval,,251,100,3\r\nMk4=Bad Interval,,1,20,0").path(t))
	wantSummary(t, r, "[{0 0.1 Bad Interval} {10.25 0.5 Bad Interval (B3)}]")
	if got := fmt.Sprint(r.Header().Artefacts); got != "[{10.25 0.5 artefact [B3]} {0 0.1 artefact []}]" {
		t.Error(got)
	}
}
