package assets

import (
	"bytes"
	"image/png"
	"io/fs"
	"math"
	"os"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"ictus/analysis/anatomy"
	"ictus/formats/nifti"
)

func brain(t testing.TB) *anatomy.Brain {
	t.Helper()
	b, err := Template()
	if err != nil {
		t.Fatal(err)
	}
	return b
}

func TestFolderIsAtMostTenMegabytes(t *testing.T) {
	var total int64
	err := fs.WalkDir(os.DirFS("."), ".", func(path string, _ fs.DirEntry, _ error) error {
		info, err := os.Stat(path)
		if err == nil {
			total += info.Size()
		}
		return err
	})
	if err != nil || total > 10e6 {
		t.Errorf("%d bytes, %v", total, err)
	}
}

func TestIcon(t *testing.T) {
	if icon, err := png.DecodeConfig(bytes.NewReader(Icon())); err != nil || icon.Width != 512 || icon.Height != 512 {
		t.Errorf("%d x %d, %v", icon.Width, icon.Height, err)
	}
}

func TestTemplateIsInMNIAndDecodedOnce(t *testing.T) {
	b := brain(t)
	if b != brain(t) || b.Name != "Colin27 template" || !b.Template || *b.FromMNI != anatomy.Identity() || b.FromSurface != nil || len(b.Surfaces) != 6 {
		t.Errorf("%q, template %v, %d surfaces, from MNI %v", b.Name, b.Template, len(b.Surfaces), b.FromMNI)
	}
}

func TestSurfaces(t *testing.T) {
	b := brain(t)
	millilitres := map[anatomy.Structure][2]float64{anatomy.Cortex: {480, 650}, anatomy.Hippocampus: {6, 9}, anatomy.Amygdala: {1.2, 2.5}}
	for _, s := range b.Surfaces {
		volume, want := s.Mesh.Enclosed()/1000, millilitres[s.Structure]
		if !s.Mesh.Closed() || volume < want[0] || volume > want[1] {
			t.Errorf("%s %s: closed %v, %.1f mL", s.Side, s.Structure, s.Mesh.Closed(), volume)
		}
		var own, other, cerebellar, insular float64
		share := 1 / float64(len(s.Mesh.Vertices))
		for _, p := range s.Mesh.Vertices {
			if p.Z < -55 || math.Abs(p.X) < 12 && p.Y < -15 && p.Z < -25 {
				t.Fatalf("%s %s reaches the hindbrain at %.0f", s.Side, s.Structure, p)
			}
			region := strings.ToLower(b.Atlas.Region(p))
			switch {
			case strings.Contains(region, "cerebellum"), strings.HasPrefix(region, "vermis"):
				cerebellar += share
			case region == string(s.Side)+" insula":
				insular += share
			case strings.HasPrefix(region, string(s.Side)):
				own += share
			case region != "":
				other += share
			}
		}
		if own < 0.6 || other > 0.02 || cerebellar > 0.02 || s.Structure == anatomy.Cortex && insular < 0.01 {
			t.Errorf("%s %s: %.3f on its own side, %.3f on the other, %.3f cerebellar, %.3f insular", s.Side, s.Structure, own, other, cerebellar, insular)
		}
	}
}

func TestLeftIsLeft(t *testing.T) {
	atlas := brain(t).Atlas
	sums := map[int]float64{}
	for at, label := range atlas.Labels.Data {
		if label != 0 {
			sums[int(label)] += atlas.Labels.ToWorld.Apply(r3.Vec{X: float64(at % atlas.Labels.Size[0])}).X
		}
	}
	if len(sums) != 116 || len(atlas.Names) != 116 {
		t.Errorf("%d labels and %d names", len(sums), len(atlas.Names))
	}
	for label := 1; label <= 108; label++ { // AAL's _L labels are the odd ones
		left := label%2 == 1
		if name := atlas.Names[label]; left != (sums[label] < 0) || left != strings.HasPrefix(name, "Left ") {
			t.Errorf("label %d, %q, is on the wrong side", label, name)
		}
	}
	for p, want := range map[r3.Vec]string{
		{X: -47, Y: -8, Z: 14}: "Left Rolandic operculum", {X: 28, Y: -20, Z: -14}: "Right hippocampus", {X: -25, Y: -60, Z: -25}: "Left cerebellum, lobule VI",
	} {
		if got := atlas.Region(p); got != want {
			t.Errorf("%v is %q, want %q", p, got, want)
		}
	}
}

// The cortex comes from another file than the MRI. Folds differ between the
// hemispheres, so it fits the MRI's dark sulci only the right way round.
func TestCortexIsNotMirroredAgainstTheMRI(t *testing.T) {
	b := brain(t)
	toIndex := b.MRI.ToWorld.Inverse()
	for _, s := range b.Surfaces[:2] {
		inWhiteMatter := func(sign float64) (share float64) {
			for _, p := range s.Mesh.Vertices {
				if p.X *= sign; b.MRI.Sample(toIndex.Apply(p)) > 100 {
					share += 1 / float64(len(s.Mesh.Vertices))
				}
			}
			return share
		}
		if direct, mirrored := inWhiteMatter(1), inWhiteMatter(-1); direct > 0.03 || mirrored < 0.15 {
			t.Errorf("%s: %.3f of the surface is in white matter, and %.3f of its mirror image", s.Side, direct, mirrored)
		}
	}
}

func TestVolumesEqualTheirSources(t *testing.T) {
	for name, got := range map[string]*anatomy.Volume{"ch2": brain(t).MRI, "aal": brain(t).Atlas.Labels} {
		want, err := nifti.Read("/usr/share/mricron/templates/" + name + ".nii.gz")
		if err != nil {
			t.Skipf("mricron-data is not installed: %v", err)
		}
		if got.Size != want.Size || got.ToWorld != want.ToWorld || !slices.Equal(got.Data, want.Data) {
			t.Errorf("%s differs", name)
		}
	}
}

func BenchmarkTemplate(b *testing.B) {
	for b.Loop() {
		if _, err := decodeTemplate(); err != nil {
			b.Fatal(err)
		}
	}
}
