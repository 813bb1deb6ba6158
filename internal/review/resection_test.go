package review_test

import (
	"bytes"
	"math"
	"path/filepath"
	"slices"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"ictus/analysis/anatomy"
	"ictus/formats/nifti"
	"ictus/internal/casefile"
	"ictus/internal/fixture"
	"ictus/internal/review"
)

// writeMask writes a cube of 144 mm, in one of two voxel orders.
func writeMask(t *testing.T, flipped bool, value func(p r3.Vec) float64) string {
	t.Helper()
	toWorld := anatomy.Affine{{2, 0, 0, -80}, {0, 2, 0, -80}, {0, 0, 2, -70}}
	if flipped {
		toWorld = anatomy.Affine{{0, -2, 0, 62}, {0, 0, 2, -80}, {-2, 0, 0, 72}}
	}
	v := anatomy.NewVolume([3]int{72, 72, 72}, toWorld)
	for i, p := range v.Voxels() {
		v.Data[i] = float32(value(p))
	}
	var file bytes.Buffer
	check(t, nifti.Write(&file, v))
	path := filepath.Join(t.TempDir(), "mask.nii.gz")
	fixture.Put(t, path, file.Bytes())
	return path
}

func TestMasks(t *testing.T) {
	tooSlowToRace(t)
	s, center := marked(t), r3.Vec{X: -30, Y: -20, Z: 10}
	ball := func(p r3.Vec) float64 { return max(0, math.Copysign(1, 15-distance(p, center))) }
	smooth := func(p r3.Vec) float64 { return math.Erfc((distance(p, center)-15)/5) / 2 }
	labels := func(left, right float64) func(r3.Vec) float64 {
		return func(p r3.Vec) float64 { return ball(p) * map[bool]float64{true: left, false: right}[p.X < center.X] }
	}
	for name, value := range map[string]func(r3.Vec) float64{
		"binary": ball, "0 and 255": labels(255, 255), "labels 1 and 2": labels(1, 2), "labels 17 and 53": labels(17, 53), "smoothed": smooth,
		"smoothed bytes": func(p r3.Vec) float64 { return math.Round(255 * smooth(p)) },
		"NaN outside":    func(p r3.Vec) float64 { return 1 + 0/ball(p) },
	} {
		for _, flipped := range []bool{false, true} {
			check(t, s.SetMask(writeMask(t, flipped, value)))
			r := await(t, s, (*review.State).Resection)
			for dx, want := range map[float64]float64{-12: 0, 12: 0, -18: 3, 18: 3, 60: 45} {
				if got := r.Distance(r3.Add(center, r3.Vec{X: dx})); math.Abs(got-want) > 1.5 || (got == 0) != (want == 0) {
					t.Errorf("%s, flipped %t: %g mm to the right of the centre is %g mm outside, want %g", name, flipped, dx, got, want)
				}
			}
		}
	}
	mask := s.State().Content.Resection.Mask
	refused(t, s.SetMask(writeMask(t, false, func(r3.Vec) float64 { return 0 })), "is empty")
	refused(t, s.SetMask(writeMask(t, false, func(p r3.Vec) float64 { // with a bright spot, as fat or contrast gives
		return max(0, math.Copysign(400+p.X, 68-r3.Norm(p))) + 3000*ball(p)
	})), "not a mask")
	refused(t, s.SetMask(s.Path+".nii"), "cannot be opened")
	if s.State().Content.Resection.Mask != mask {
		t.Error("a refused mask replaces the case's")
	}
}

// resectedIn returns the resected column of a table, by another column.
func resectedIn(t *testing.T, s *review.Session, name, by string) map[string]string {
	t.Helper()
	await(t, s, (*review.State).Resection)
	table, err := review.Tables()[slices.IndexFunc(review.Tables(), func(k review.TableKind) bool { return k.Name == name })].Make(s.State())
	if check(t, err); table.Header[len(table.Header)-1] != "resected" {
		t.Fatalf("%s has the header %v", name, table.Header)
	}
	cells := map[string]string{}
	for _, row := range table.Rows {
		cells[row[slices.Index(table.Header, by)]] = row[len(row)-1]
	}
	return cells
}

func (r *resting) testResection(t *testing.T) {
	await(t, r.Session, (*review.State).SpikeSources)
	await(t, r.Session, (*review.State).HighEIContacts)
	averages := await(t, r.Session, familiesOf)
	only := func(planted int) {
		t.Helper()
		for i := range r.truth {
			f, want := averages.Featured(r.typeOf(t, i)), map[bool]string{true: "yes", false: "no"}[i == planted]
			dominant := f.Traces[f.Dominant]
			for _, c := range [][3]string{
				{"types", "type", f.Title()}, {"spikesources", "type", f.Title()}, {"rates", "channel", dominant.Name},
				{"spikes", "channel", dominant.Name}, {"contacts", "name", dominant.Contacts[0]},
			} {
				if got := resectedIn(t, r.Session, c[0], c[1])[c[2]]; got != want {
					t.Errorf("with the %s source resected, %s of %s says %q", r.truth[planted].Name, c[2], c[0], got)
				}
			}
		}
	}
	operculum := casefile.Point(r.truth[opercular].Source.Position).Vec()
	check(t, r.SetMask(writeMask(t, true, func(p r3.Vec) float64 { return max(0, math.Copysign(1, 18-distance(p, operculum))) })))
	only(opercular)
	r.Undo()
	refused(t, r.SetResected([]string{"Z9"}), "no contact Z9")
	check(t, r.SetResected([]string{"B'1", "B'2", "B'3"}))
	only(mesial)
	if contacts := resectedIn(t, r.Session, "contacts", "name"); contacts["B'3"] != "yes" || contacts["B'4"] != "no" {
		t.Errorf("the last ticked contact says %s, and the next %s", contacts["B'3"], contacts["B'4"])
	}
	r.Undo()
}
