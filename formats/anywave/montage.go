package anywave

import (
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"strings"

	"ictus/analysis/eeg"
)

// ReadMontage reads the traces of a .mtg file, in its order. Their types,
// colours and filters are not used.
func ReadMontage(path string) ([]eeg.Pair, error) {
	pairs, _, err := read(path, "a montage", parseMontage)
	return pairs, err
}

func parseMontage(content string) ([]eeg.Pair, error) {
	if len(content) > 4<<20 {
		return nil, errors.New("the file is over 4 MB, too large for a montage: check that it is the right one")
	}
	var montage struct {
		XMLName  xml.Name `xml:"Montage"`
		Channels []struct {
			Name      string `xml:"name,attr"`
			Reference string `xml:"reference"`
		} `xml:"Channel"`
	}
	decoder := xml.NewDecoder(strings.NewReader(content))
	// The text is decoded already, whatever it declares.
	decoder.CharsetReader = func(_ string, r io.Reader) (io.Reader, error) { return r, nil }
	if err := decoder.Decode(&montage); err != nil {
		return nil, fmt.Errorf("this is not a whole AnyWave montage (%w): save it again from AnyWave", err)
	}
	if len(montage.Channels) == 0 {
		return nil, errors.New("the montage has no traces: add some in AnyWave and save it again")
	}
	pairs := make([]eeg.Pair, len(montage.Channels))
	for i, c := range montage.Channels {
		p := eeg.Pair{Channel: strings.TrimSpace(c.Name), Reference: strings.TrimSpace(c.Reference)}
		switch {
		case p.Channel == "":
			return nil, fmt.Errorf("trace %d names no channel: save the montage again from AnyWave", i+1)
		case strings.EqualFold(p.Reference, eeg.AverageReference):
			p.Reference = eeg.AverageReference
		}
		pairs[i] = p
	}
	return pairs, nil
}
