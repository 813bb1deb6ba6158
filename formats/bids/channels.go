package bids

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"ictus/analysis/eeg"
	"ictus/internal/fileio/table"
)

// The headings of each kind of column, in order of preference and as channelKey gives them.
const (
	nameKeys   = "name label contactname contactlabel contact channel chan nom voie canal kanal kontakt nombre nome electrodename electrodelabel electrode elektrode"
	typeKeys   = "type kind contacttype signaltype electrodetype typ tipo"
	groupKeys  = "group shaft lead groupe gruppe electrode electrodename elektrode"
	unitKeys   = "units unit unite einheit unidad"
	statusKeys = "status quality state statut etat goodbad"
	badKeys    = "bad isbad exclude excluded reject rejected mauvais"
	goodKeys   = "good isgood include included use"
)

func channelKey(heading string) string {
	heading, _, _ = strings.Cut(heading, "(")
	words := headingWords(heading)
	if len(words) > 1 {
		words = slices.DeleteFunc(words, func(word string) bool { return among(word, "channel channels chan ch") })
	}
	return strings.Join(words, "")
}

// ReadChannels reads a BIDS channels.tsv, or a like table as text or .xlsx, in
// the file's order. It needs a column of names and at least one of type, group,
// unit and status. A row that cannot be read is left out. The warnings are for the user.
func ReadChannels(path string) (channels []eeg.ChannelFacts, warnings []string, err error) {
	return read(path, "channels", parseChannels)
}

func parseChannels(r io.Reader) ([]eeg.ChannelFacts, []string, error) {
	s, err := readSheet(r, channelKey, func(s *sheet) int {
		if len(s.keys) < 2 {
			return 0
		}
		return s.count(nameKeys) * s.count(typeKeys, groupKeys, unitKeys, statusKeys, badKeys, goodKeys)
	})
	if err != nil {
		return nil, nil, err
	}
	if s.keys == nil {
		return nil, nil, errors.New("it has no header that names the channels and says something of them: head the columns name, type, status")
	}
	name, kind, group, units := s.column(nameKeys), s.column(typeKeys), s.column(groupKeys), s.column(unitKeys)
	if group == name {
		group = -1
	}
	if err := s.check(name, kind, s.column(statusKeys)); err != nil {
		return nil, nil, err
	}
	status := statusColumns{s.column(statusKeys), s.column(badKeys), s.column(goodKeys)}
	// Beside a column "electrode", a contact is often only a number.
	numbered := group >= 0 && !among(s.keys[group], "group groupe gruppe")
	var channels []eeg.ChannelFacts
	var unknown, repeated []string
	seen, electrode := map[string]bool{}, ""
	for _, row := range s.rows {
		c := eeg.ChannelFacts{Name: row.Cell(name), Group: value(row, group), Unit: value(row, units)}
		if isTotal(row) {
			continue
		}
		if c.Name == "" {
			s.lost.Add(row.Line, fmt.Errorf("line %d has no channel name: name the channel, or remove the line", row.Line))
			continue
		}
		if electrode = cmp.Or(c.Group, electrode); numbered && strings.Trim(c.Name, "0123456789") == "" {
			c.Name, c.Group = electrode+c.Name, electrode
		}
		var known bool
		if c.Type, known = eeg.ParseType(row.Cell(kind)); !known && value(row, kind) != "" {
			unknown = append(unknown, fmt.Sprintf("%.30s (%.30q)", c.Name, row.Cell(kind)))
		}
		if c.Bad, err = status.isBad(s.header, row); err != nil {
			s.lost.Add(row.Line, err)
			continue
		}
		if seen[c.Name] {
			repeated = append(repeated, c.Name)
		}
		seen[c.Name], channels = true, append(channels, c)
	}
	if channels == nil {
		return nil, nil, cmp.Or(s.lost.First, errors.New("it lists no channels: check that it is the correct file"))
	}
	s.warn("These channels have an unknown type, which is not used", unknown)
	s.warn("These channels are listed more than once", repeated)
	return channels, append(s.warnings, s.lost.Warnings()...), nil
}

// statusColumns are those that hold good or bad, yes for bad, and yes for good.
type statusColumns struct{ status, bad, good int }

func (c statusColumns) isBad(header, row table.Row) (bad bool, err error) {
	for _, column := range []int{c.status, c.bad, c.good} {
		switch word := strings.ToLower(value(row, column)); {
		case word == "", among(word, "good ok bon gut bueno buono"):
		case among(word, "bad noisy flat broken dead exclude excluded rejected mauvais schlecht malo"):
			bad = true
		case column != c.status && among(word, "yes y x 1 true oui vrai ja wahr si"):
			bad = bad || column == c.bad
		case column != c.status && among(word, "no n 0 false non faux nein falsch"):
			bad = bad || column == c.good
		default:
			return false, fmt.Errorf("line %d has %.30q under %.30q, which does not say whether the channel is bad: write good or bad", row.Line, row.Cell(column), header.Cell(column))
		}
	}
	return bad, nil
}
