package formats_test

import (
	"math"
	"strings"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"ictus/analysis/anatomy"
	"ictus/assets"
	"ictus/formats/contacts"
	"ictus/internal/electrodes/placement"
	"ictus/internal/fixture"
)

func TestBIDSContactsOnTheTemplate(t *testing.T) {
	b, err := assets.Template()
	fixture.Check(t, err)
	for name, c := range map[string]struct {
		frame    anatomy.Frame
		subdural map[string]int
	}{
		"sub-HUP060_ses-presurgery_acq-seeg_space-fsaverage": {anatomy.MNI305, nil},
		"sub-HUP064_ses-presurgery_acq-ecog_space-fsaverage": {anatomy.MNI305, map[string]int{"LG": 8, "LF": 0, "LIH": 0, "LST": 0, "RFR": 0}},
		"sub-bp_ses-01_space-ACPC":                           {"", map[string]int{"": 8}},
	} {
		table, err := contacts.Read(fixture.Shared(t, "bids/"+name+"_electrodes.tsv"))
		fixture.Check(t, err)
		if table.Frame != c.frame || !strings.HasSuffix(name, "space-"+table.Space) {
			t.Errorf("%s is in %q, called %q", name, table.Frame, table.Space)
		}
		toScanner, err := b.From(anatomy.MNI305)
		fixture.Check(t, err)
		electrodes := byElectrode(table, toScanner)
		checkShapes(t, b, electrodes, c.subdural)
		for electrode, points := range electrodes {
			for _, p := range points {
				if hull, normal := placement.Outside(b, p); c.subdural == nil && (r3.Dot(r3.Sub(p, hull), normal) > 0 || (p.X < 0) != (electrode[0] == 'L')) {
					t.Errorf("a contact of %s is at %.0f", electrode, p)
				}
			}
		}
	}
}

func TestScalpPositionsFollowAMovedBrain(t *testing.T) {
	template, err := assets.Template()
	fixture.Check(t, err)
	move, b := anatomy.Affine{{0.9, 0, 0, 12}, {0, 0.9, 0, -30}, {0, 0, 0.9, 7}}, &anatomy.Brain{}
	for _, s := range template.Surfaces {
		m := &anatomy.Mesh{Triangles: s.Mesh.Triangles}
		for _, p := range s.Mesh.Vertices {
			m.Vertices = append(m.Vertices, move.Apply(p))
		}
		b.Surfaces = append(b.Surfaces, anatomy.Surface{Structure: s.Structure, Side: s.Side, Mesh: m})
	}
	for brain, toleranceMM := range map[*anatomy.Brain]float64{b: 4, {FromMNI: &move}: 0} {
		for _, name := range []string{"Cz", "T3", "T4", "Fp1", "O2"} {
			p, _ := anatomy.ScalpPosition(name)
			if got, ok := placement.ScalpPosition(brain, name); !ok || r3.Norm(r3.Sub(got, move.Apply(p))) > toleranceMM {
				t.Errorf("%s is at %.0f, want %.0f", name, got, move.Apply(p))
			}
		}
	}
}

func TestCortexFromARealStrippedT1(t *testing.T) {
	b, notes := openBrain(t, fixture.Shared(t, "ecog-anatomy/mri/brain.mgz"))
	pial, _ := openBrain(t, fixture.Shared(t, "ecog-anatomy/surf/lh.pial"), fixture.Shared(t, "ecog-anatomy/surf/rh.pial"))
	if len(b.Surfaces) != 2 || !strings.Contains(notes, "made from brain.mgz") {
		t.Fatal(notes)
	}
	for i, s := range b.Surfaces {
		got, want := anatomy.Bounds(s.Mesh.Vertices), anatomy.Bounds(pial.Surfaces[i].Mesh.Vertices)
		// The made cortex reaches lower, to the cerebellum.
		if r3.Norm(r3.Sub(got.Max, want.Max)) > 4 || math.Hypot(got.Min.X-want.Min.X, got.Min.Y-want.Min.Y) > 4 {
			t.Errorf("the %s cortex spans %.0f, and FreeSurfer's %.0f", s.Side, got, want)
		}
	}
}

func BenchmarkAnatomy(b *testing.B) {
	for name, path := range map[string]string{"subject": "ecog-anatomy", "stripped": "ecog-anatomy/mri/brain.mgz"} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				openBrain(b, fixture.Shared(b, path))
			}
		})
	}
	brain, _ := openBrain(b, fixture.Shared(b, "ecog-anatomy"))
	vertices := brain.Surfaces[0].Mesh.Vertices
	for name, c := range map[string]struct {
		label  func(r3.Vec) string
		points []r3.Vec
	}{"near1000": {brain.Atlas.Near, vertices[:1000]}, "locator100000": {placement.Locator(brain.Atlas), vertices[:100_000]}} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				for _, p := range c.points {
					c.label(p)
				}
			}
		})
	}
}
