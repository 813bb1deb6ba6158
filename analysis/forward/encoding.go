package forward

import (
	"bytes"
	"encoding/binary"
	"errors"
	"hash/crc32"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/spatial/r3"

	"ictus/analysis/anatomy"
)

// magic ends in the format's version, which changes with the meaning of the weights.
const magic = "ictus head model 1\n"

type counts struct {
	Vertices, Triangles, Contacts uint16
	Scalp                         bool
}

// MarshalBinary encodes the model exactly, with a checksum, in about 20 kB a contact.
func (m *Model) MarshalBinary() ([]byte, error) {
	if m.skull == nil {
		return nil, errEmpty
	}
	n := counts{uint16(len(m.skull.Vertices)), uint16(len(m.skull.Triangles)), uint16(len(m.sites)), m.scalp}
	data := []byte(magic)
	for _, part := range []any{n, m.skull.Vertices, m.skull.Triangles, m.sites, m.weights.RawMatrix().Data} { // as encoding/binary takes them
		var err error
		if data, err = binary.Append(data, binary.LittleEndian, part); err != nil {
			return nil, err
		}
	}
	return binary.LittleEndian.AppendUint32(data, crc32.ChecksumIEEE(data)), nil
}

// UnmarshalBinary decodes what MarshalBinary wrote into a Model not yet in use.
func (m *Model) UnmarshalBinary(data []byte) error {
	damaged := errors.New("the stored head model is damaged or comes from another version: compute it again")
	end := len(data) - crc32.Size
	if end < len(magic) || !bytes.HasPrefix(data, []byte(magic)) || crc32.ChecksumIEEE(data[:end]) != binary.LittleEndian.Uint32(data[end:]) {
		return damaged
	}
	body := bytes.NewReader(data[len(magic):end])
	var n counts
	err := binary.Read(body, binary.LittleEndian, &n)
	vertices, contacts := int(n.Vertices), int(n.Contacts)
	if err != nil || vertices*contacts == 0 || 8*vertices*contacts > body.Len() {
		return damaged
	}
	mesh := &anatomy.Mesh{Vertices: make([]r3.Vec, vertices), Triangles: make([][3]int32, n.Triangles)}
	sites, weights := make([]site, contacts), make([]float64, contacts*vertices)
	for _, part := range []any{mesh.Vertices, mesh.Triangles, sites, weights} { // as encoding/binary takes them
		if binary.Read(body, binary.LittleEndian, part) != nil {
			return damaged
		}
	}
	if body.Len() != 0 || !wellFormed(mesh) {
		return damaged
	}
	m.set(newSurface(mesh), sites, mat.NewDense(contacts, vertices, weights), n.Scalp)
	return nil
}
