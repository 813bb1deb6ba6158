package cli_test

import (
	"bytes"
	"encoding/binary"
	"encoding/json"
	"fmt"
	"math"
	"strings"
	"testing"

	"ictus/analysis/eeg"
	"ictus/internal/fixture"
)

func TestInfo(t *testing.T) {
	workspace(t)
	data := fixture.Contents(t, "gaps.edf")
	copy(data[8:], "ID4711 F 02-MAY-1951 Surname")
	fixture.Put(t, "gaps.edf", data)
	compact := func(line string) string {
		var text bytes.Buffer
		fixture.Check(t, json.Compact(&text, []byte(succeed(t, line))))
		return text.String()
	}
	for text, parts := range map[string][]string{
		compact("info gaps.edf --json"): {
			`"duration":25,`, `{"name":"A'1","type":"SEEG","rate":512,"unit":"uV"`, `{"name":"ECG","type":"ECG","rate":128`,
			`"annotations":[{"onset":16.5,"duration":2,"text":"arm jerks"}]`, `"gaps":[{"from":10,"to":15}]`,
		},
		compact("info seizure.edf --json"): {`"annotations":[]`, `"gaps":[]`},
		succeed(t, "info gaps.edf"):        {"EDF+D\t25\n", "A'2\tSEEG\t512\tuV\tA'\t", "16.5\t2\tarm jerks\n", "10\t15\n"},
	} {
		for _, part := range parts {
			if !strings.Contains(text, part) {
				t.Errorf("%s\nlacks %s", text, part)
			}
		}
		for _, secret := range []string{"4711", "1951", "Surname", "2020"} {
			if strings.Contains(text, secret) {
				t.Errorf("info shows %s", secret)
			}
		}
	}
}

func TestSamples(t *testing.T) {
	workspace(t)
	got := rows(t, "samples gaps.edf --from 9 --to 17", "time A'1 A'2 ECG")
	if len(got) != 3*512 || got[0][0] != 9 || got[512][0] != 15 {
		t.Fatalf("got %d rows", len(got))
	}
	for _, r := range got[1024:] {
		if at := r[0]; math.Hypot(r[1]-fixture.Sine(40, 100)(at), r[3]-fixture.Sine(3, 500)(at)) > 0.1 {
			t.Fatalf("got %v", r)
		}
	}
	for _, c := range []struct {
		flags, header string
		rate, gain    float64
	}{
		{"--channels ecg,a'2", "time ECG A'2", 128, 30},
		{"--montage bipolar --channels A'", "time A'1-A'2", 512, 70},
		{"--montage average --channels A'2", "time A'2", 512, -35},
		{"--channels A'1 --lowpass 40", "time A'1", 512, 50},
		{"--channels A'1 --notch 40", "time A'1", 512, 0},
	} {
		got := rows(t, "samples gaps.edf --from 19 --to 20 "+c.flags, c.header)
		for _, r := range got {
			if len(got) != int(c.rate) || math.Abs(r[len(r)-1]-fixture.Sine(40, c.gain)(r[0])) > 0.2 {
				t.Fatalf("%s gives %d rows, with %v", c.flags, len(got), r)
			}
		}
	}
}

// The fast channel, which is not printed at its own rate, makes the blocks short.
func TestSamplesJoinTheirBlocksAndKeepTheirTimes(t *testing.T) {
	t.Chdir(t.TempDir())
	const late = 30 * 24 * 3600
	signals := append(fixture.Contacts(1, 40, 50), fixture.Signal{Label: "B1", Rate: 32000, At: fixture.Sine(3, 100)})
	fixture.Recording{Signals: signals, Segments: []eeg.Span{{To: 8}, {From: late, To: late + 1}}}.Write(t, "a.edf")
	header := "time"
	for _, s := range signals {
		header += " " + s.Label
	}
	got := rows(t, "samples a.edf --to 8", header)
	for i, r := range got {
		if len(got) != 400 || r[0] != float64(i)/50 || (i > 40 && i < 360 && math.Abs(r[41]-fixture.Sine(3, 100)(r[0])) > 0.1) {
			t.Fatalf("row %d of %d is %v", i, len(got), r)
		}
	}
	if code, _, stderr := execute(t.Context(), "timefreq a.edf --freqs 4:20:10 --out p.npy"); code != 1 || !strings.Contains(stderr, "213 GB") {
		t.Errorf("a month of power exits %d with %q", code, stderr)
	}
	got = rows(t, "samples a.edf --channels B1 --from 2592000.5", "time B1")
	for i, r := range got {
		if len(got) != 16000 || math.Abs(r[0]-late-0.5-float64(i)/32000) > 2e-9 {
			t.Fatalf("row %d of %d is at %.9f s", i, len(got), r[0])
		}
	}
}

func TestTimeFreq(t *testing.T) {
	workspace(t)
	// The second array is too large to be computed in one piece.
	for _, c := range []struct{ frequencies, rate int }{{3, 10}, {201, 250}} {
		line := fmt.Sprintf("timefreq gaps.edf --from 1 --freqs 20:80:%d --cycles 7 --rate %d --out p.npy", c.frequencies, c.rate)
		if got := succeed(t, line); got != "channel\nA'1\nA'2\n" {
			t.Errorf("the channels are %q", got)
		}
		times := 24 * c.rate
		header, data, _ := bytes.Cut(fixture.Contents(t, "p.npy"), []byte("\n"))
		if !bytes.Contains(header, fmt.Appendf(nil, "(2, %d, %d)", c.frequencies, times)) || len(data) != 4*2*c.frequencies*times {
			t.Fatalf("%q is followed by %d bytes", header, len(data))
		}
		for channel, amplitude := range []float64{100, 30} {
			want := amplitude * amplitude * math.Sqrt(math.Pi) * 7 / (2 * math.Pi * 40) * 512
			for k := range times {
				at := 1 + float64(k)/float64(c.rate)
				got := float64(math.Float32frombits(binary.LittleEndian.Uint32(data[4*((channel*c.frequencies+c.frequencies/2)*times+k):])))
				inner := at < 9.8 || (at > 15.2 && at < 24.8)
				if math.IsNaN(got) != (at >= 10 && at < 15) || (inner && math.Abs(got/want-1) > 1e-3) {
					t.Fatalf("%s: the power at 40 Hz and %g s is %g, want %g", line, at, got, want)
				}
			}
		}
	}
	if got := succeed(t, "timefreq gaps.edf --bad A'1 --freqs 40:40:1 --out p.npy"); got != "channel\nA'2\n" {
		t.Errorf("with a bad channel, got %q", got)
	}
}
