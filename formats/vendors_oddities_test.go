package formats_test

import (
	"encoding/binary"
	"maps"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"unicode/utf16"

	"ictus/formats"
	"ictus/formats/internal/contract"
	"ictus/internal/fixture"
)

func trc() set  { return study{}.filled().micromed(2) }
func nk() set   { return study{resume: 10}.filled().nihonKohden() }
func vhdr() set { return study{resume: 10}.filled().brainVision("INT_16", "MULTIPLEXED") }
func lay() set  { return study{resume: 10}.filled().persyst(2) }
func ades() set { return study{}.filled().ades() }

// trcChannel is where a channel of trc() is described.
func trcChannel(c int) int { return trcElectrodes + 128*(5-c) }

// nkSecond is where the second block of nk() starts.
const nkSecond = 0x17FE + 0x27 + 50 + 200*12

func (files set) path(t *testing.T) string {
	stem := files.write(t, t.TempDir(), "a")
	for _, v := range vendorForms {
		if files[v.header] != nil {
			return stem + v.header
		}
	}
	return stem + ".LOG"
}

func TestVendorOddities(t *testing.T) {
	doubled, wide := trc(), vhdr()
	for c := range 5 {
		doubled.patch(".TRC", trcChannel(c)+44, 2)
	}
	wide[".vhdr"], _ = binary.Append([]byte("\xff\xfe"), binary.LittleEndian, utf16.Encode([]rune(string(wide[".vhdr"]))))
	for name, tt := range map[string]struct {
		files set
		want  string // phrases of the summary, between bars
	}{
		"TRC multiplier": {doubled, "400 Hz|[{0 1}] [{0.625 0 onset}]"},
		"TRC flags and triggers": {trc().patch(".TRC", trcFlags+8, 20, 0, 0, 0, 120).
			patch(".TRC", trcTriggers, 40, 0, 0, 0, 7, 0, 10, 0, 0, 0, 8, 0, 60, 0, 0, 0, 9, 1, 255, 255, 255, 255, 255, 255),
			"[{0.1 0.5 Flag 2} {0.2 0 Trigger 7} {0.3 0 Trigger 265} {1.25 0 onset}] []$"},
		"TRC fractional start": {trc().patch(".TRC", trcSegments, 50), "23:59:55.25 |[{0 2}] [{1.25 0 onset}]"},
		"TRC marker channel":   {trc().patch(".TRC", trcChannel(4)+1, 2), "B5:TRIG"},
		"TRC empty range":      {trc().patch(".TRC", trcChannel(1)+18, 0, 0), "disabled: B2 (its range is empty)."},
		"TRC lost notes":       {trc().patch(".TRC", 208+8, 0, 0, 0, 1), "notes is damaged"},
		"TRC blank date":       {trc().patch(".TRC", 128, 0, 0), "0001-01-01"},

		"NK without names": {nk().with(".21E", ""), "[Ch101:|.21E file with the channels' names is missing"},
		"NK typed names":   {nk().edit(".21E", "B1", "Ｂ１", "B2", `"B2"`, "B3", "B3 # checked"), "[B1:SEEG B2:SEEG B3:SEEG"},
		"NK without log":   {nk().with(".LOG", ""), ".LOG file with the recording's notes is missing"},
		"NK cut log":       {nk().cut(".LOG", 0x1E0), ".LOG file is damaged"},
		"NK lost block":    {nk().cut(".EEG", 200*12+60), "[{0 1}]|1 of the recording's 2 parts"},
		"NK not closed":    {nk().patch(".EEG", nkSecond+0x1C, 0), "[{0 1} {10 11}]|does not give the recording's length"},
		"NK DC input": {study{}.filled().nihonKohden().patch(".EEG", 0x17FE+0x27, 42).edit(".21E", "0100=B1", "0042=P1"),
			"[P1:DC B2:SEEG"},

		"BV UTF-16":           {wide, "[{0 1} {10 11}]|" + noWarnings},
		"BV fractional start": {vhdr().edit(".vmrk", "55000000", "55250000"), "23:59:55.25 |[{0 1} {9.75 10.75}] [{10 0 onset}]"},
		"BV jitter":           {vhdr().edit(".vmrk", "05000005000000", "04235956002000"), "[{0 2}]|" + noWarnings},
		"BV undated segment":  {vhdr().edit(".vmrk", ",20200305000005000000", ""), "[{0 1} {1 2}]|missing or runs backwards"},
		"BV clock set back":   {vhdr().edit(".vmrk", "05000005", "04230005"), "[{0 1} {1 2}]|missing or runs backwards"},
		"BV marker to a gap":  {vhdr().edit(".vmrk", "Comment,onset,251,1", "Stimulus,S  1,101,100"), "[{0.5 0.5 Stimulus/S  1}]"},
		"BV broken marker":    {vhdr().edit(".vmrk", "251", "x"), "1 markers have no readable position"},
		"BV without markers":  {vhdr().with(".vmrk", ""), "[{0 2}]|any gaps are unknown"},
		"BV rounded interval": {vhdr().edit(".vhdr", "=5000", "=488,281"), " 2048 Hz"},
		"BV references":       {vhdr().edit(".vhdr", "B1,,", "B1,B2,", "B2,,", "B2,B3,"), "[B1-B2:SEEG B2-B3:SEEG B3:SEEG"},
		"BV one reference":    {vhdr().edit(".vhdr", ",,", ",B9,"), "[B1:SEEG B2:SEEG"},
		"BV empty range":      {vhdr().edit(".vhdr", "B2,,1", "B2,,0"), "disabled: B2 (its range is empty)."},
		"BV renamed":          {vhdr().edit(".vhdr", "a.eeg", "old.eeg"), "so a.eeg is read"},
		"BV typed":            {vhdr().edit(".vhdr", "=5000", `="5000"`).edit(".vmrk", "New Segment", "New\u00a0Segment"), "[{0 1} {10 11}]|" + noWarnings},
		"BV stem":             {vhdr().edit(".vhdr", "=a.", "=$b."), noWarnings},

		"Persyst stale clip":     {lay().edit(".lay", "0=86395", "0=100", "200=5", "200=110\n9000=500"), "23:59:55 |[{0 1} {10 11}]|two start times"},
		"Persyst fraction":       {lay().edit(".lay", "0=86395", "0=86395.25"), "23:59:55.25 |{9.75 10.75}"},
		"Persyst day first":      {lay().edit(".lay", "03/04/2020", "04-03-2020"), "2020-03-04"},
		"Persyst decimal commas": {lay().edit(".lay", "1.250,0,", "1,250,0,500,"), "[{10.25 0.5 onset}]"},
		"Persyst no calibration": {lay().edit(".lay", "Calibration=1", ""), "unknown unit"},

		"ADES types": {ades().edit(".ades", "B1", "C3 = SEEG", "B2", "LOC1 = seeg", "B3", "G1=ECOG", "B4", "B4 = EEG", "B5", "time = ECG"),
			"[C3:SEEG LOC1:SEEG G1:ECOG B4:EEG time:ECG]"},
		"ADES unknown type":   {ades().edit(".ades", "B5", "B5 = XYZ"), "B5:MISC|unknown type"},
		"ADES exact rate":     {ades().edit(".ades", "= 200\n", "= 2099,6053\n"), " 2099.6053 Hz"},
		"ADES ambiguous date": {ades().edit(".ades", "04.03.", "04/03/"), "0001-01-01"},
		"ADES typed":          {ades().edit(".ades", "#ADES header", "# my", "= 200\n", "= 200 # Hz\n"), "200 Hz|" + noWarnings},
		"ADES no length":      {ades().edit(".ades", "= 400", "= -1"), "[{0 2}]|does not give the recording's length"},
	} {
		t.Run(name, func(t *testing.T) {
			r := open(t, tt.files.path(t))
			wantSummary(t, r, strings.Split(tt.want, "|")...)
			contract.Check(t, r)
		})
	}
}

func TestVendorRefusals(t *testing.T) {
	for _, tt := range []struct {
		files set
		want  string
	}{
		{trc().patch(".TRC", 142, 1, 4), "limit is 1,024"},
		{trc().patch(".TRC", 146, 0, 255), "limit is 32 kHz"},
		{trc().patch(".TRC", trcSegments, 1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 255, 9), "limit is 31 days"},
		{trc().patch(".TRC", 175, 3), "header type 3"},
		{trc().patch(".TRC", 150, 1), "compressed"},
		{trc().patch(".TRC", 144, 11), "do not make frames"},
		{trc().patch(".TRC", trcOrder, 99), "channel 1 is not described"},
		{trc().patch(".TRC", trcChannel(1)+44, 2), "mixes sampling rates"},
		{trc().cut(".TRC", 4000), "before its first samples"},
		{nk().patch(".EEG", nkSecond+0x15, 5), "limit is 31 days"},
		{nk().patch(".EEG", nkSecond+0x27, 5), "change in part 2"},
		{nk().with(".EEG", ""), "open the .EEG"},
		{vhdr().edit(".vhdr", "Channels=5", "Channels=4000000000"), "limit is 1,024"},
		{vhdr().edit(".vhdr", "=5000", "=1"), "limit is 32 kHz"},
		{vhdr().edit(".vhdr", "=5000", "=1e15"), "limit is 31 days"},
		{vhdr().with(".vmrk", "[Marker Infos]\n"+strings.Repeat("M=\n", 1_000_001)), "limit of 1,000,000"},
		{vhdr().edit(".vhdr", "Channels=5", "Channels=4"), "lists one more"},
		{vhdr().edit(".vhdr", "INT_16", "INT_8"), "BinaryFormat"},
		{vhdr().edit(".vhdr", "MULTIPLEXED", "VECTORIZED").cut(".eeg", 2), "cannot be told apart"},
		{vhdr().with(".eeg", ""), "(a.eeg) is missing"},
		{lay().edit(".lay", "Count=5", "Count=1025"), "limit is 1,024"},
		{lay().edit(".lay", "Rate=200", "Rate=40000"), "limit is 32 kHz"},
		{lay().edit(".lay", "Rate=200", "Rate="), "no valid sampling rate"},
		{lay().edit(".lay", "Interleaved", "XLTEK"), "EDF+"},
		{ades().edit(".ades", "B5", strings.Repeat("B5\n", 1021)), "limit is 1,024"},
		{ades().edit(".ades", "= 200\n", "= 0.0001\n"), "limit is 31 days"},
		{ades().edit(".ades", "B5", ""), "lists 4 channels and the .dat file holds 5"},
		{ades().edit(".ades", "B5", "B5\nB6"), "lists 6 channels and the .dat file holds 5"},
	} {
		wantRefusal(t, tt.files.path(t), tt.want)
	}
}

func TestVendorValues(t *testing.T) {
	nan := float(nil, 0)
	binary.LittleEndian.PutUint32(nan, math.Float32bits(float32(math.NaN())))
	for name, tt := range map[string]struct {
		files set
		want  float32
	}{
		"not a number": {ades().patch(".dat", 0, nan...), contract.Whole(t, open(t, ades().path(t)), 0, 0)[1]},
		"big-endian":   {vhdr().edit(".vhdr", "INT_16", "INT_16\nUseBigEndianOrder=YES").patch(".eeg", 0, 1, 2), 258},
		"DC input":     {study{}.filled().nihonKohden().patch(".EEG", 0x17FE+0x27, 42), -125 * float32(366.3)},
		"faulty":       {vhdr().edit(".vhdr", "B1,,1", "B1,,1e300"), 0},
		"full 32 bits": {study{}.filled().micromed(4).patch(".TRC", trcChannel(0)+14, 0, 0, 0, 0, 255, 255, 255, 255), -125.0 / 1024},
	} {
		r := open(t, tt.files.path(t))
		if got := contract.Whole(t, r, 0, 0)[0]; got != tt.want {
			t.Errorf("%s: got %v, want %v", name, got, tt.want)
		}
		contract.Check(t, r)
	}
}

// TestDamagedFiles overwrites bytes at random. What still opens keeps the contract.
func TestDamagedFiles(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, files := range []set{study{resume: 10}.filled().micromed(2), nk(), paused(), commented("", "a", "", "b"), vhdr(), lay(), ades()} {
		path := files.path(t)
		for _, extension := range slices.Sorted(maps.Keys(files)) {
			target, whole := strings.TrimSuffix(path, filepath.Ext(path))+extension, files[extension]
			for range 60 {
				raw := slices.Clone(whole)
				for range 1 + len(raw)/300 {
					raw[random.IntN(len(raw))] = "\x00\x01\xff9-e,\n"[random.IntN(8)]
				}
				fixture.Put(t, target, raw)
				if r, err := formats.Open(path); err == nil {
					contract.Check(t, r)
					r.Close()
				}
			}
			fixture.Put(t, target, whole)
		}
	}
}

func TestSamplesFindAHeaderOfAnotherName(t *testing.T) {
	dir := t.TempDir()
	// These samples begin as an EDF file does.
	stem := vhdr().patch(".eeg", 0, '0', 0).write(t, dir, "a")
	wantSummary(t, open(t, stem+".eeg"), "[{0 1} {10 11}]")
	other := filepath.Join(dir, "other.vhdr")
	fixture.Check(t, os.Rename(stem+".vhdr", other))
	if files := open(t, stem+".eeg").Header().Files; !slices.Equal(files, []string{other, stem + ".eeg", stem + ".vmrk"}) {
		t.Error(files)
	}
	fixture.Put(t, filepath.Join(dir, "other.eeg"), []byte("other samples"))
	wantSummary(t, open(t, other), "names a.eeg, which is read, although other.eeg lies beside it")
}
