package edf

import (
	"bufio"
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"

	"ictus/analysis/eeg"
	"ictus/formats/internal/header"
)

const digitalPeak = 32767

// Write writes a recording as EDF+C, or as EDF+D where it has several segments.
// data[c] holds channel c's segments one after the other; a header with no
// Segments means a single one. Of each channel it uses Label (or else Name),
// Rate and Unit. The patient field is anonymous.
//
// Each channel is rounded to 16 bits over its own range. Where no record length
// that EDF can state divides a segment, its last sample is repeated to fill the
// shortest one: at 1024 Hz, up to 15 times.
func Write(w io.Writer, h *eeg.Header, data [][]float32) error {
	h, err := checkWritable(h, data)
	if err != nil {
		return err
	}
	seconds, err := recordDuration(h)
	if err != nil {
		return err
	}
	records, err := planRecords(h, seconds)
	if err != nil {
		return err
	}
	fields := make([][signalFields]string, len(data)+1)
	signals := make([]signal, len(data))
	for c, channel := range h.Channels {
		if fields[c], signals[c], err = describe(channel, data[c], seconds); err != nil {
			return err
		}
	}
	noteSamples := 0
	for _, r := range records {
		noteSamples = max(noteSamples, (len(r.notes)+1)/2)
	}
	fields[len(data)] = [signalFields]string{annotationLabel, "", "", "-1", "1", "-32768", "32767", "", strconv.Itoa(noteSamples)}

	out := bufio.NewWriterSize(w, bufferBytes)
	writeHeader(out, h, fields, len(records), seconds)
	starts := make([]int64, len(data)) // of the current segment in data
	var raw []byte
	for i, r := range records {
		raw = raw[:0]
		for c, s := range signals {
			if i > 0 && r.index == 0 {
				starts[c] += h.Samples(r.segment-1, c)
			}
			segment := data[c][starts[c]:][:h.Samples(r.segment, c)]
			raw = s.encode(raw, segment, r.index*s.samples)
		}
		raw = append(append(raw, r.notes...), make([]byte, 2*noteSamples-len(r.notes))...)
		if _, err := out.Write(raw); err != nil {
			return err
		}
	}
	return out.Flush()
}

// checkWritable returns the header with its Segments filled in.
func checkWritable(h *eeg.Header, data [][]float32) (*eeg.Header, error) {
	if len(data) != len(h.Channels) || len(data) == 0 {
		return nil, fmt.Errorf("there are samples of %d channels for a header of %d", len(data), len(h.Channels))
	}
	for _, c := range h.Channels {
		if math.IsNaN(c.Rate) || c.Rate <= 0 {
			return nil, fmt.Errorf("channel %s has no sampling rate", cmp.Or(c.Label, c.Name))
		}
		if err := header.CheckRate(c.Rate); err != nil {
			return nil, err
		}
	}
	whole := *h
	if len(h.Segments) == 0 {
		whole.Segments = []eeg.Span{{To: float64(len(data[0])) / h.Channels[0].Rate}}
	}
	for c, channel := range h.Channels {
		var total int64
		for k := range whole.Segments {
			if whole.Samples(k, c) <= 0 {
				return nil, errors.New("a segment holds no samples: choose a longer stretch")
			}
			total += whole.Samples(k, c)
		}
		if total != int64(len(data[c])) {
			return nil, fmt.Errorf("channel %s has %d samples where its segments need %d", cmp.Or(channel.Label, channel.Name), len(data[c]), total)
		}
	}
	return &whole, header.CheckChannels(len(data))
}

// describe chooses a channel's calibration and words its header.
func describe(c eeg.Channel, samples []float32, seconds float64) (fields [signalFields]string, s signal, err error) {
	label := cmp.Or(c.Label, c.Name)
	if len(label) > fieldWidths[labelField] || len(c.Unit) > fieldWidths[unitField] {
		return fields, s, fmt.Errorf("channel %s does not fit EDF, which allows 16 characters for a label and 8 for a unit: shorten it", label)
	}
	least, most := samples[0], samples[0]
	for _, v := range samples {
		if v < least || v > most || math.IsNaN(float64(v)) {
			least, most = min(least, v), max(most, v)
		}
	}
	margin := 0.0
	if least == most {
		margin = 1
	}
	// Eight characters cannot state some volts in µV.
	units := []string{c.Unit}
	if c.Unit == eeg.Microvolts {
		units = append(units, "mV")
	}
	for i, unit := range units {
		factor := math.Pow10(3 * i)
		lowText, low, lowFits := decimal((float64(least)-margin)/factor, math.Floor)
		highText, high, highFits := decimal((float64(most)+margin)/factor, math.Ceil)
		if !lowFits || !highFits || math.IsNaN(high-low) || math.IsInf(high-low, 0) {
			continue
		}
		s = signal{samples: int64(math.Round(seconds * c.Rate)), gain: factor * (high - low) / (2 * digitalPeak), origin: factor * (high + low) / 2}
		return [signalFields]string{
			label, "", unit, lowText, highText, strconv.Itoa(-digitalPeak), strconv.Itoa(digitalPeak), "", strconv.FormatInt(s.samples, 10),
		}, s, nil
	}
	return fields, s, fmt.Errorf("channel %s has samples that are not numbers or are too large for EDF: leave it out", label)
}

// encode appends one record's samples, starting at segment[first].
func (s signal) encode(raw []byte, segment []float32, first int64) []byte {
	// Truncation rounds once the value is shifted to be positive.
	scale := 1 / s.gain
	shift := digitalPeak + 0.5 - s.origin*scale
	last := int64(len(segment)) - 1
	for i := first; i < first+s.samples; i++ {
		raw = binary.LittleEndian.AppendUint16(raw, uint16(int32(float64(segment[min(i, last)])*scale+shift)-digitalPeak))
	}
	return raw
}

// writeHeader leaves any error in out, whose next Write reports it.
func writeHeader(out *bufio.Writer, h *eeg.Header, fields [][signalFields]string, records int, seconds float64) {
	put := func(value string, width int) {
		_, _ = out.WriteString(value + strings.Repeat(" ", width-len(value)))
	}
	day, date, clock := "X", "01.01.85", "00.00.00"
	if !h.Start.IsZero() {
		day, date, clock = strings.ToUpper(h.Start.Format("02-Jan-2006")), h.Start.Format("02.01.06"), h.Start.Format("15.04.05")
	}
	variant := "EDF+C"
	if len(h.Segments) > 1 {
		variant = "EDF+D"
	}
	put("0", 8)
	put("X X X X", 80)
	put("Startdate "+day+" X X X", 80)
	put(date, 8)
	put(clock, 8)
	put(strconv.Itoa(blockBytes*(len(fields)+1)), 8)
	put(variant, 44)
	put(strconv.Itoa(records), 8)
	put(strconv.FormatFloat(seconds, 'f', -1, 64), 8)
	put(strconv.Itoa(len(fields)), 4)
	for f, width := range fieldWidths {
		for _, signal := range fields {
			put(signal[f], width)
		}
	}
}
