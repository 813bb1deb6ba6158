package formats_test

import (
	"cmp"
	"encoding/binary"
	"fmt"
	"math"
	"path/filepath"
	"strings"
	"testing"

	"ictus/analysis/eeg"
	"ictus/formats"
	"ictus/formats/internal/contract"
	"ictus/internal/fixture"
)

// study is a recording that the tests write in each vendor's format. It starts
// on 4 March 2020 at 23:59:55 and is sampled at 200 Hz.
type study struct {
	labels []string
	frames int
	// resume, unless 0, is the time in whole seconds at which frame 200 was recorded.
	resume int
	// note lies at frame 250.
	note string
	// unit and gain are as written, and by default one count is 1 µV.
	unit, gain string
}

const patient = "Surname4711"

func (s study) filled() study {
	if s.labels == nil {
		s.labels = []string{"B1", "B2", "B3", "B4", "B5"}
	}
	s.frames, s.note, s.unit, s.gain = cmp.Or(s.frames, 400), cmp.Or(s.note, "onset"), cmp.Or(s.unit, "uV"), cmp.Or(s.gain, "1")
	return s
}

// count is the stored value of a sample, less the format's zero.
func count(channel, frame int) int { return (frame*7+channel*31)%251 - 125 }

func (s study) clock() string {
	if s.resume < 5 {
		return fmt.Sprint("2003042359", 55+s.resume)
	}
	return fmt.Sprintf("2003050000%02d", s.resume-5)
}

// number appends one sample.
type number func(raw []byte, v int) []byte

func integer(width, zero int) number {
	return func(raw []byte, v int) []byte {
		return binary.LittleEndian.AppendUint32(raw, uint32(v+zero))[:len(raw)+width]
	}
}

func float(raw []byte, v int) []byte {
	return binary.LittleEndian.AppendUint32(raw, math.Float32bits(float32(v)))
}

func (s study) samples(put number, from, to, spare int) (raw []byte) {
	for i := from; i < to; i++ {
		for c := range len(s.labels) + spare {
			raw = put(raw, count(c, i))
		}
	}
	return raw
}

// set holds the files of a recording by extension.
type set map[string][]byte

func (files set) write(tb testing.TB, dir, stem string) string {
	for extension, raw := range files {
		fixture.Put(tb, filepath.Join(dir, stem+extension), raw)
	}
	return filepath.Join(dir, stem)
}

func (files set) edit(extension string, replacements ...string) set {
	files[extension] = []byte(strings.NewReplacer(replacements...).Replace(string(files[extension])))
	return files
}

func (files set) patch(extension string, at int, raw ...byte) set {
	copy(files[extension][at:], raw)
	return files
}

func (files set) cut(extension string, bytes int) set {
	files[extension] = files[extension][:len(files[extension])-bytes]
	return files
}

func (files set) with(extension, content string) set {
	if files[extension] = []byte(content); content == "" {
		delete(files, extension)
	}
	return files
}

func put(raw []byte, at, width int, values ...int) {
	for i, v := range values {
		copy(raw[at+i*width:], integer(width, 0)(nil, v))
	}
}

// Where the zones of a written .TRC lie.
const trcNotes, trcFlags, trcSegments, trcTriggers, trcOrder, trcElectrodes = 640, 728, 744, 768, 792, 1400

func (s study) micromed(width int) set {
	n := len(s.labels)
	raw := make([]byte, trcElectrodes+128*(n+1))
	copy(raw, "* MICROMED  Brain-Quick file *\x00\x1a")
	copy(raw[64:], patient)
	put(raw, 128, 1, 4, 3, 120, 23, 59, 55)
	put(raw, 138, 4, len(raw))
	put(raw, 142, 2, n, n*width, 200, width)
	raw[175] = 4
	zones := map[string][2]int{"ORDER": {trcOrder, 2 * n}, "LABCOD": {trcElectrodes, 128 * (n + 1)}, "NOTE": {trcNotes, 88},
		"FLAGS": {trcFlags, 16}, "TRONCA": {trcSegments, 24}, "TRIGGER": {trcTriggers, 24},
		"EVENT A": {trcElectrodes - 80, 80}, "EVENT B": {trcElectrodes - 80, 80}}
	for i, name := range strings.Split("ORDER,LABCOD,NOTE,FLAGS,TRONCA,IMPED_B,IMPED_E,MONTAGE,COMPRESS,AVERAGE,HISTORY,DVIDEO,EVENT A,EVENT B,TRIGGER", ",") {
		copy(raw[176+16*i:], fmt.Sprintf("%-8s", name))
		put(raw, 184+16*i, 4, zones[name][0], zones[name][1])
	}
	half, span := 1<<(8*width-1), 1<<(8*width-1)
	if width == 4 {
		span = 1 << 21
	}
	for c, label := range s.labels {
		put(raw, trcOrder+2*c, 2, n-c)
		e := raw[trcElectrodes+128*(n-c):]
		positive, negative, bipolar := strings.Cut(label, "-")
		if e[0] = 1; bipolar {
			e[1] = 1
		}
		copy(e[2:8], positive)
		copy(e[8:14], cmp.Or(negative, "G2"))
		gain := map[string]int{"1": 1, "-1": -1}[s.gain]
		put(e, 14, 4, half-span, half+span-1, half, -gain*span, gain*span)
		put(e, 34, 2, map[string]int{"nV": -1, "mV": 1, "V": 2, "counts": 77}[s.unit], 0, 0, 0, 0, 1)
	}
	put(raw, trcNotes, 4, 250)
	copy(raw[trcNotes+4:], s.note)
	if s.resume > 0 {
		raw[133] = 54
		put(raw, trcSegments, 4, 200, 0, 200+200*s.resume, 200)
	}
	return set{".TRC": append(raw, s.samples(integer(width, half), 0, s.frames, 0)...)}
}

func (s study) nihonKohden() set {
	const signature, firstCode = "EEG-1100C V01.00", 100
	raw, log, names := make([]byte, 0x17FE), make([]byte, 0x600), "[ELECTRODE]\r\n"
	for _, file := range [][]byte{raw, log} {
		copy(file, signature)
		put(file, 0x91, 1, 1, 0, 4)
	}
	edges, clocks := []int{0, s.frames}, []string{study{}.clock(), s.clock()}
	if s.resume > 0 {
		edges = []int{0, 200, s.frames}
	}
	for k := range len(edges) - 1 {
		raw[0x411]++
		put(raw, 0x412+20*k, 4, len(raw))
		block := make([]byte, 0x27)
		block[0], block[0x26] = 1, byte(len(s.labels))
		for i := range 6 {
			block[0x14+i] = (clocks[k][2*i]-'0')<<4 | (clocks[k][2*i+1] - '0')
		}
		put(block, 0x1A, 2, 0xC000|200, (edges[k+1]-edges[k])/20)
		for c, label := range s.labels {
			block = append(integer(2, firstCode)(block, c), make([]byte, 8)...)
			names += fmt.Sprintf("%04d=%s\r\n", firstCode+c, label)
		}
		raw = append(append(raw, block...), s.samples(integer(2, 32768), edges[k], edges[k+1], 1)...)
	}
	put(log, 0x92+20*22, 4, 0x500)
	log[0x412], log[0x512] = 1, 1
	copy(log[0x414:], s.note[:min(20, len(s.note))])
	copy(log[0x514:], s.note[min(20, len(s.note)):])
	copy(log[0x414+20:], "000001("+study{resume: max(1, s.resume)}.clock()+")")
	copy(log[0x514+24:], "250000")
	return set{".EEG": raw, ".21E": []byte(names), ".LOG": log, ".PNT": []byte(signature + patient)}
}

func (s study) brainVision(format, orientation string) set {
	vhdr := "Brain Vision Data Exchange Header File Version 1.0\r\n; a comment\r\n[Common Infos]\r\nDataFile=a.eeg\r\nMarkerFile=a.vmrk\r\n" +
		fmt.Sprintf("DataFormat=%s\r\nDataOrientation=%s\r\nNumberOfChannels=%d\r\nSamplingInterval=5000\r\n[Binary Infos]\r\nBinaryFormat=%s\r\n[Channel Infos]\r\n",
			map[bool]string{false: "BINARY", true: "ASCII"}[format == ""], orientation, len(s.labels), format)
	for c, label := range s.labels {
		vhdr += fmt.Sprintf("Ch%d=%s,,%s,%s\r\n", c+1, label, s.gain, s.unit)
	}
	vmrk := "Brain Vision Data Exchange Marker File, Version 1.0\r\n[Marker Infos]\r\nMk1=New Segment,,1,1,0,20200304235955000000\r\n" +
		"Mk2=Comment," + strings.ReplaceAll(s.note, ",", `\1`) + ",251,1,0\r\n"
	if s.resume > 0 {
		vmrk += "Mk3=New Segment,,201,1,0,20" + s.clock() + "000000\r\n"
	}
	sample := map[string]number{"INT_16": integer(2, 0), "UINT_16": integer(2, 40000), "INT_32": integer(4, 0), "IEEE_FLOAT_32": float,
		"": func(raw []byte, v int) []byte { return fmt.Appendf(raw, "%d,0 ", v) }}[format]
	var data []byte
	for k := range s.frames * len(s.labels) {
		c, i, row := k%len(s.labels), k/len(s.labels), len(s.labels)
		if orientation == "VECTORIZED" {
			c, i, row = k/s.frames, k%s.frames, s.frames
		}
		if data = sample(data, count(c, i)); format == "" && (k+1)%row == 0 {
			data = append(data, '\n')
		}
	}
	return set{".vhdr": []byte(vhdr), ".vmrk": []byte(vmrk), ".eeg": data}
}

func (s study) persyst(width int) set {
	lay := fmt.Sprintf("[FileInfo]\nFile=D:\\EEG\\a.dat\nFileType=Interleaved\nSamplingRate=200\nHeaderLength=6\nCalibration=%s\nWaveformCount=%d\nDataType=%d\n",
		s.gain, len(s.labels), map[int]int{4: 7}[width]) +
		"[Patient]\nLast=" + patient + "\nTestDate=03/04/2020\nTestTime=23:59:55\n[Comments]\n1.250,0,0,100," + s.note + "\n[SampleTimes]\n0=86395\n"
	if s.resume > 0 {
		lay += fmt.Sprintf("200=%d.001\n", (86395+s.resume)%86400)
		if s.resume > 1 {
			lay = strings.Replace(lay, ".001\n", "\n", 1)
		}
	}
	lay += "[ChannelMap]\n"
	for c, label := range s.labels {
		lay += fmt.Sprintf("%s=%d\n", label, c+1)
	}
	return set{".lay": []byte(lay), ".dat": append([]byte("header"), s.samples(integer(width, 0), 0, s.frames, 0)...)}
}

func (s study) ades() set {
	text := fmt.Sprintf("#ADES header file\n# a comment\nsamplingRate = 200\nnumberOfSamples = %d\ndate = 04.03.2020\ntime = 23:59:55\nunit = EEG,%s\n", s.frames, s.unit)
	return set{".ades": []byte(text + strings.Join(s.labels, "\n")), ".dat": s.samples(float, 0, s.frames, 0)}
}

// vendor is one way to write a study.
type vendor struct {
	name, header, data string
	write              func(study) set
	// can lists what the format can express, of gaps, notes, units, gains and cuts.
	can        string
	gain, zero float64
}

func bv(format, orientation string) func(study) set {
	return func(s study) set { return s.brainVision(format, orientation) }
}

var vendorForms = []vendor{
	{"Micromed 2", ".TRC", ".TRC", func(s study) set { return s.micromed(2) }, "gaps notes units gains cuts", 1, 0},
	{"Micromed 1", ".TRC", ".TRC", func(s study) set { return s.micromed(1) }, "gaps notes units gains cuts", 1, 0},
	{"Micromed 4", ".TRC", ".TRC", func(s study) set { return s.micromed(4) }, "gaps notes units gains cuts", 1, 0},
	{"Nihon Kohden 1100", ".EEG", ".EEG", study.nihonKohden, "gaps notes cuts", 0.09765625, 0},
	{"Nihon Kohden 1200", ".EEG", ".EEG", func(s study) set { return s.nihonKohden1200() }, "gaps notes cuts", 0.09765625, 0},
	{"BrainVision int16", ".vhdr", ".eeg", bv("INT_16", "MULTIPLEXED"), "gaps notes units gains cuts", 1, 0},
	{"BrainVision uint16", ".vhdr", ".eeg", bv("UINT_16", "MULTIPLEXED"), "gaps notes units gains cuts", 1, 40000},
	{"BrainVision int32 vectorized", ".vhdr", ".eeg", bv("INT_32", "VECTORIZED"), "gaps notes units gains", 1, 0},
	{"BrainVision float", ".vhdr", ".eeg", bv("IEEE_FLOAT_32", "MULTIPLEXED"), "gaps notes units gains cuts", 1, 0},
	{"BrainVision text", ".vhdr", ".eeg", bv("", "MULTIPLEXED"), "gaps notes units gains", 1, 0},
	{"BrainVision text vectorized", ".vhdr", ".eeg", bv("", "VECTORIZED"), "gaps notes units gains", 1, 0},
	{"Persyst 2", ".lay", ".dat", func(s study) set { return s.persyst(2) }, "gaps notes gains cuts", 1, 0},
	{"Persyst 4", ".lay", ".dat", func(s study) set { return s.persyst(4) }, "gaps notes gains cuts", 1, 0},
	{"AnyWave", ".ades", ".dat", study.ades, "units cuts", 1, 0},
}

// eachVendor runs a test for every form that can express what it needs.
func eachVendor(t *testing.T, needs string, test func(*testing.T, vendor)) {
	for _, v := range vendorForms {
		if strings.Contains(v.can, needs) {
			t.Run(v.name, func(t *testing.T) { test(t, v) })
		}
	}
}

func open(tb testing.TB, path string) eeg.Recording {
	tb.Helper()
	r, err := formats.Open(path)
	fixture.Check(tb, err)
	tb.Cleanup(func() { r.Close() })
	return r
}

func (v vendor) open(tb testing.TB, s study) eeg.Recording {
	tb.Helper()
	return open(tb, v.write(s.filled()).write(tb, tb.TempDir(), "a")+v.header)
}

// checkSamples holds a recording to the contract and to the values written.
func (v vendor) checkSamples(t *testing.T, r eeg.Recording, factor float64) {
	t.Helper()
	contract.Check(t, r)
	for c := range r.Header().Channels {
		i := 0
		for k := range r.Header().Segments {
			for _, got := range contract.Whole(t, r, k, c) {
				if want := (float64(count(c, i)) + v.zero) * v.gain * factor; !(math.Abs(float64(got)-want) <= 1e-6*math.Abs(want)) {
					t.Fatalf("sample %d of channel %d is %v, want %v", i, c, got, want)
				}
				i++
			}
		}
	}
}

// summary gives what the tests compare of a header.
func summary(h *eeg.Header) string {
	var names []string
	for _, c := range h.Channels {
		names = append(names, c.Name+":"+string(c.Type))
	}
	return fmt.Sprint(h.Start.Format("2006-01-02 15:04:05.999999"), " ", h.Channels[0].Rate, " Hz ", names, h.Segments, h.Annotations, h.Warnings)
}

func wantSummary(t *testing.T, r eeg.Recording, phrases ...string) {
	t.Helper()
	for _, phrase := range phrases {
		if got := summary(r.Header()); !strings.Contains(got+"$", phrase) {
			t.Errorf("got %s, want %q", got, phrase)
		}
	}
}
