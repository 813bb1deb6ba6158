package edf

import (
	"errors"
	"fmt"
	"io"
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"

	"ictus/analysis/eeg"
	"ictus/formats/internal/header"
	"ictus/formats/internal/source"
	"ictus/internal/fileio/text"
)

const (
	blockBytes      = 256 // the fixed header, and each signal's share of the rest
	annotationLabel = "EDF Annotations"
)

// The fields of a signal's header, and their widths.
const (
	labelField = iota
	transducerField
	unitField
	physicalMinField
	physicalMaxField
	digitalMinField
	digitalMaxField
	filterField
	samplesField
	reservedField
	signalFields
)

var fieldWidths = [signalFields]int{16, 80, 8, 8, 8, 8, 8, 80, 8, 32}

// signal is one signal's place in a data record, and its calibration.
type signal struct {
	offset       int64 // bytes from the record's start
	samples      int64 // in each record
	gain, origin float64
}

// layout says where everything is in the file.
type layout struct {
	dataOffset    int64
	sampleBytes   int64
	recordBytes   int64
	records       int64
	recordSeconds float64
	discontinuous bool
	signals       []signal // one a channel
	notes         []signal // the annotation signals
}

func wholeNumber(field string) (int64, bool) {
	if v, ok := text.Whole(field); ok && max(v, -v) < 1e9 {
		return v, true
	}
	return 0, false
}

func readHeader(r io.ReaderAt, size int64) (*eeg.Header, *layout, error) {
	fixed := make([]byte, min(blockBytes, max(size, 0)))
	if err := source.Fill(r, fixed, 0); err != nil {
		return nil, nil, err
	}
	if !header.IsEDF(fixed) {
		return nil, nil, errors.New("this is not an EDF or BDF file: export the recording as EDF+")
	}
	if len(fixed) < blockBytes {
		return nil, nil, header.ErrShort
	}
	h, l := &eeg.Header{Format: "EDF"}, &layout{sampleBytes: 2}
	if string(fixed[:8]) == header.BDFVersion {
		h.Format, l.sampleBytes = "BDF", 3
	}
	if variant := string(fixed[193:197]); variant == "DF+C" || variant == "DF+D" {
		h.Format, l.discontinuous = h.Format+variant[2:], variant == "DF+D"
	}
	count, ok := wholeNumber(text.Padded(fixed[252:256]))
	if !ok || count < 0 || count > 9999 {
		return nil, nil, header.Damaged("the number of signals is unreadable")
	}
	if l.dataOffset = blockBytes * (count + 1); l.dataOffset > size {
		return nil, nil, header.ErrShort
	}
	if claimed, ok := wholeNumber(text.Padded(fixed[184:192])); ok && claimed != l.dataOffset {
		return nil, nil, header.Damaged("its length does not fit its number of signals")
	}
	l.recordSeconds, _ = text.Number(text.Padded(fixed[244:252]))

	raw := make([]byte, count*blockBytes)
	if err := source.Fill(r, raw, blockBytes); err != nil {
		return nil, nil, err
	}
	if err := l.readSignals(h, raw); err != nil {
		return nil, nil, err
	}
	if err := l.countRecords(h, text.Padded(fixed[236:244]), size); err != nil {
		return nil, nil, err
	}
	h.Start = parseStart(text.Padded(fixed[88:168]), text.Padded(fixed[168:176]), text.Padded(fixed[176:184]))
	return h, l, nil
}

func (l *layout) readSignals(h *eeg.Header, raw []byte) error {
	count := len(raw) / blockBytes
	for i := range count {
		var fields [signalFields]string
		at := 0
		for f, width := range fieldWidths {
			fields[f] = text.Padded(raw[at+i*width:][:width])
			at += count * width
		}
		samples, ok := wholeNumber(fields[samplesField])
		if !ok || samples < 0 {
			return header.Damaged("signal %d has no valid number of samples", i+1)
		}
		s := signal{offset: l.recordBytes, samples: samples}
		l.recordBytes += samples * l.sampleBytes
		switch label := fields[labelField]; {
		case samples == 0:
			header.Warn(h, "Signal %d (%s) holds no samples and is left out.", i+1, label)
		case strings.EqualFold(label, annotationLabel) || strings.EqualFold(label, "BDF Annotations"):
			l.notes = append(l.notes, s)
		default:
			c := eeg.Channel{Label: label, Rate: exactRate(samples, l.recordSeconds)}
			c.Unit, c.Fault = s.calibrate(fields)
			h.Channels, l.signals = append(h.Channels, c), append(l.signals, s)
		}
	}
	if err := header.CheckChannels(len(h.Channels)); err != nil {
		return err
	}
	if l.recordSeconds <= 0 {
		return header.Damaged("its data records have no duration")
	}
	for _, c := range h.Channels {
		if err := header.CheckRate(c.Rate); err != nil {
			return err
		}
	}
	return nil
}

// exactRate divides samples by seconds as decimals, so that 310 samples in
// 0.31 s are exactly 1000 Hz.
func exactRate(samples int64, seconds float64) float64 {
	const scale = 1e7 // the field has room for seven decimals
	if ticks := math.Round(seconds * scale); ticks/scale == seconds {
		return float64(samples) * scale / ticks
	}
	return float64(samples) / seconds
}

// calibrate sets gain and origin, which stay 0 where it returns a fault.
func (s *signal) calibrate(fields [signalFields]string) (unit, fault string) {
	unit, factor := header.Unit(fields[unitField])
	var limits [4]float64
	for i := range limits {
		var ok bool
		if limits[i], ok = text.Number(fields[physicalMinField+i]); !ok {
			return unit, "its range is unreadable"
		}
	}
	low, high, digitalLow, digitalHigh := limits[0]*factor, limits[1]*factor, limits[2], limits[3]
	if low == high || digitalLow == digitalHigh {
		return unit, "its range is empty"
	}
	gain := (high - low) / (digitalHigh - digitalLow)
	origin := low - gain*digitalLow
	if peak := math.Abs(gain)*(1<<23) + math.Abs(origin); math.IsNaN(peak) || peak > 1e30 {
		return unit, "its range is impossible"
	}
	s.gain, s.origin = gain, origin
	return unit, ""
}

func (l *layout) countRecords(h *eeg.Header, written string, size int64) error {
	l.records = (size - l.dataOffset) / l.recordBytes
	if l.records == 0 {
		return errors.New("the file ends before its first whole data record: copy or export it again")
	}
	claimed, _ := wholeNumber(written)
	l.records = header.Length(h, claimed, l.records, l.recordSeconds)
	return header.CheckDuration(float64(l.records) * l.recordSeconds)
}

var (
	threeNumbers = regexp.MustCompile(`^(\d\d?)\D+(\d\d?)\D+(\d\d?|yy)$`)
	startDate    = regexp.MustCompile(`^Startdate (\d\d-\w{3}-\d{4})`)
)

// parseStart returns the zero time for a start that is unreadable or withheld.
func parseStart(recording, date, clock string) time.Time {
	d, c := threeNumbers.FindStringSubmatch(date), threeNumbers.FindStringSubmatch(clock)
	if c == nil || strings.HasPrefix(recording, "Startdate X") && date == "01.01.85" && clock == "00.00.00" {
		return time.Time{}
	}
	day := ""
	if m := startDate.FindStringSubmatch(recording); m != nil {
		if full, err := time.Parse("02-Jan-2006", m[1]); err == nil {
			day = full.Format("2.1.2006")
		}
	}
	if day == "" && d != nil {
		year, _ := strconv.Atoi(d[3])
		day = fmt.Sprintf("%s.%s.%d", d[1], d[2], 1985+(year+15)%100)
	}
	start, _ := time.Parse("2.1.2006 15.4.5", day+" "+strings.Join(c[1:], "."))
	return start
}
