package freesurfer

import (
	"errors"

	"ictus/formats/internal/source"
	"ictus/formats/internal/spatial"
)

// Annotation divides a surface into regions.
type Annotation struct {
	// Regions gives each vertex's place in Names, or -1 if it is unlabelled.
	Regions []int
	// Names are FreeSurfer's own, such as "precentral".
	Names []string
}

// ReadAnnotation reads an .annot file.
func ReadAnnotation(path string) (*Annotation, error) { return source.Load(path, decodeAnnotation) }

func decodeAnnotation(raw []byte) (*Annotation, error) {
	c := cursor{rest: raw}
	n := c.number()
	if n < 1 || n > spatial.MaxVertices || 8*n > len(c.rest) {
		return nil, errCutShort
	}
	colours := make([]int, n)
	for range n {
		vertex, colour := c.number(), c.number()
		if vertex < 0 || vertex >= n {
			return nil, errCutShort
		}
		colours[vertex] = colour
	}
	hasTable, entries := c.number() == 1, c.number()
	if !hasTable || entries <= 0 && entries != -2 {
		return nil, errors.New("the parcellation has no table of names that can be read: make it again with FreeSurfer")
	}
	indexed := entries == -2
	if indexed {
		c.number()
	}
	c.text()
	if indexed {
		entries = c.number()
	}
	a := &Annotation{Regions: make([]int, n)}
	places := map[int]int{}
	for len(a.Names) < entries && !c.short {
		if indexed {
			c.number()
		}
		a.Names = append(a.Names, c.text())
		places[c.number()+c.number()<<8+c.number()<<16] = len(a.Names)
		c.number()
	}
	if c.short {
		return nil, errCutShort
	}
	for vertex, colour := range colours {
		a.Regions[vertex] = places[colour] - 1
	}
	return a, nil
}
