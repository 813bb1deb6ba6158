package review_test

import (
	"bytes"
	"context"
	"errors"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"ictus/analysis/anatomy"
	"ictus/analysis/eeg"
	"ictus/formats/contacts"
	"ictus/formats/gifti"
	"ictus/formats/nifti"
	"ictus/internal/casefile"
	"ictus/internal/fileio/atomicfile"
	"ictus/internal/fixture"
	"ictus/internal/review"
	"ictus/internal/study/imaging"
)

var brainOf, implantOf = (*review.State).Anatomy, (*review.State).Implant

func distance(a, b r3.Vec) float64 { return r3.Norm(r3.Sub(a, b)) }

// recordingOf is 40 s of noise on the named channels. From 26 s on, the active
// ones have a discharge, each in the opposite phase to the one before.
func recordingOf(names []string, active ...string) fixture.Recording {
	r := fixture.Recording{Segments: []eeg.Span{{To: 40}}}
	for i, name := range names {
		at := fixture.Background(uint64(i))
		if k := slices.Index(active, name); k >= 0 {
			background, discharge := at, fixture.Sine(80, 60*math.Pow(-0.8, float64(k)))
			at = func(t float64) float64 {
				if t < 26 {
					return background(t)
				}
				return background(t) + discharge(t)
			}
		}
		r.Signals = append(r.Signals, fixture.Signal{Label: name, Rate: 256, At: at})
	}
	return r
}

func namesIn(tb testing.TB, table string) []string {
	tb.Helper()
	read, err := contacts.Read(table)
	check(tb, err)
	var names []string
	for _, c := range read.Contacts {
		names = append(names, c.Name)
	}
	return names
}

// loadContacts imports a table as the window does. An empty frame takes the one found.
func loadContacts(tb testing.TB, s *review.Session, table string, frame anatomy.Frame) *imaging.Implant {
	tb.Helper()
	a := await(tb, s, brainOf)
	in, err := imaging.ReadContacts(context.Background(), a, table)
	if check(tb, err); frame != "" {
		in.Frame = frame
	} else if !in.FrameIsCertain() {
		tb.Fatalf("the frame is in doubt: %+v", in.Fits)
	}
	montaged, err := s.State().Montaged()
	check(tb, err)
	implant, err := imaging.NewImplant(a, montaged, in.Implantation)
	check(tb, err)
	check(tb, s.SetContacts(in.Implantation, implant.CheckChannels(montaged)))
	return await(tb, s, implantOf)
}

func electrode(t *testing.T, implant *imaging.Implant, name string) imaging.Electrode {
	t.Helper()
	i := slices.IndexFunc(implant.Electrodes, func(e imaging.Electrode) bool { return e.Name == name })
	if i < 0 {
		t.Fatalf("there is no electrode %s", name)
	}
	return implant.Electrodes[i]
}

func TestRealGridOnThePatientsAnatomy(t *testing.T) {
	tooSlowToRace(t)
	dir := fixture.Shared(t, "ecog-anatomy")
	table := filepath.Join(dir, "contacts.tsv")
	names := slices.Concat(namesIn(t, table)[:256], []string{"QA1", "QA2", "QA3"})
	s := open(t, recordingOf(names, "G100", "G101").Write(t, filepath.Join(t.TempDir(), "a.edf")))
	place(t, s, casefile.Onset, 26, 26)
	place(t, s, casefile.Baseline, 2, 22)
	check(t, s.Configure("", func(set *casefile.Settings) { set.LastLatency = 2 }))
	_, err := s.SetAnatomy(t.Context(), dir)
	check(t, err)
	t.Run("positions set the row length", func(t *testing.T) { checkRowLength(t, await(t, s, brainOf), table, names[:64]) })
	// The scanner positions of G100 and G101, by nibabel's reading of brain.mgz.
	planted := []r3.Vec{{X: 45.403, Y: 14.163, Z: 15.031}, {X: 45.403, Y: 11.121, Z: 16.930}}

	implant := loadContacts(t, s, table, anatomy.SurfaceRAS)
	grid := electrode(t, implant, "G")
	if grid.Type != eeg.ECoG || grid.Columns != 16 || distance(grid.Contacts[99].Position, planted[0]) > 0.01 {
		t.Fatalf("G is %s with rows of %d, and has %+v", grid.Type, grid.Columns, grid.Contacts[99])
	}
	for _, c := range grid.Contacts {
		if region := strings.ToLower(c.Region); c.Position.X < 20 || c.Normal.X <= 0 || strings.Contains(region, "left") {
			t.Errorf("%+v is not on the right", c)
		}
	}
	if region := implant.Regions["G100-G101"]; !strings.Contains(strings.ToLower(region), "right") {
		t.Errorf("G100-G101 is labelled %q", region)
	}
	if !slices.Equal(implant.Unplaced, []string{"QA1", "QA2", "QA3"}) || len(implant.Unmatched) != 394-256 || implant.Warning() != "" {
		t.Errorf("unplaced %v, %d unmatched, warning %q", implant.Unplaced, len(implant.Unmatched), implant.Warning())
	}

	await(t, s, inVolume)
	await(t, s, onSurface)
	outputs, err := s.State().MapOutputs()
	check(t, err)
	out := t.TempDir()
	wanted := func(o atomicfile.Output) bool { return !strings.HasSuffix(o.Name, ".nii.gz") }
	check(t, atomicfile.WriteOutputs(out, slices.DeleteFunc(outputs, wanted), s.UsesFile))
	v, err := nifti.Read(filepath.Join(out, "t.nii.gz"))
	check(t, err)
	top := slices.Index(v.Data, slices.Max(v.Data))
	peak := v.ToWorld.Apply(r3.Vec{X: float64(top % v.Size[0]), Y: float64(top / v.Size[0] % v.Size[1]), Z: float64(top / v.Size[0] / v.Size[1])})
	if d := min(distance(peak, planted[0]), distance(peak, planted[1])); !(d < 5) {
		t.Errorf("the exported map peaks %.1f mm from the planted contacts", d)
	}
}

// checkRowLength takes four rows of 16, which by their names are eight rows of 8.
func checkRowLength(t *testing.T, a *imaging.Anatomy, table string, names []string) {
	s := open(t, recordingOf(names).Write(t, filepath.Join(t.TempDir(), "a.edf")))
	paired := func() (pairs [2]bool) {
		montaged, err := s.State().Montaged()
		check(t, err)
		_, pairs[0] = montaged.Trace("G8-G9")
		_, pairs[1] = montaged.Trace("G16-G17")
		return pairs
	}
	montaged, err := s.State().Montaged()
	check(t, err)
	in, err := imaging.ReadContacts(t.Context(), a, table)
	check(t, err)
	implant, err := imaging.NewImplant(a, montaged, in.Implantation)
	check(t, err)
	shapes, before := implant.CheckChannels(montaged), paired()
	check(t, s.SetContacts(in.Implantation, shapes))
	if got := shapes.Findings(); len(got) != 1 || !strings.Contains(got[0], "G is a grid with rows of 16") {
		t.Errorf("the edits are %q", got)
	}
	if before != [2]bool{} || paired() != [2]bool{true, false} {
		t.Errorf("G8-G9 and G16-G17 are paired %v by name and %v by position", before, paired())
	}
	if s.Undo(); paired() != before {
		t.Error("undo keeps the rows of 16")
	}
}

func TestBIDSContactsLandInsideTheTemplate(t *testing.T) {
	table := fixture.Shared(t, "bids/sub-HUP060_ses-presurgery_acq-seeg_space-fsaverage_electrodes.tsv")
	s := open(t, recordingOf(namesIn(t, table)).Write(t, filepath.Join(t.TempDir(), "a.edf")))
	implant := loadContacts(t, s, table, "")
	if !implant.Anatomy.Template || implant.Inside < 0.95 || len(implant.Unmatched) > 0 {
		t.Errorf("%.2f are inside, and %v are unmatched", implant.Inside, implant.Unmatched)
	}
	placed := implant.Contacts("")
	for _, c := range placed {
		if !implant.Anatomy.Bounds.Contains(c.Position) || (c.Position.X < 0) != (c.Name[0] == 'L') {
			t.Errorf("%s lies at %v", c.Name, c.Position)
		}
	}
	if box := anatomy.Bounds(electrode(t, implant, "RH").Positions()); len(placed) < 30 || r3.Norm(box.Size()) < 8 {
		t.Errorf("there are %d contacts, and RH spans %v", len(placed), box)
	}
}

// ball writes a small brain as a T1 and as a surface.
func ball(t *testing.T, dir string) (t1, surface string) {
	t.Helper()
	v := anatomy.NewVolume([3]int{24, 24, 24}, anatomy.Affine{{3, 0, 0, 0}, {0, 3, 0, -36}, {0, 0, 3, -36}})
	for i, p := range v.Voxels() {
		v.Data[i] = float32(max(0, 100-3*distance(p, r3.Vec{X: 36})))
	}
	var volume, mesh bytes.Buffer
	check(t, nifti.Write(&volume, v))
	check(t, gifti.WriteSurface(&mesh, anatomy.Surface{Structure: anatomy.Cortex, Side: anatomy.Right, Mesh: anatomy.Isosurface(v, 10)}))
	t1, surface = filepath.Join(dir, "t1.nii.gz"), filepath.Join(dir, "rh.pial.surf.gii")
	fixture.Put(t, t1, volume.Bytes())
	fixture.Put(t, surface, mesh.Bytes())
	return t1, surface
}

func TestAnatomyScanAndVideoFollowAMovedFolder(t *testing.T) {
	before, after := filepath.Join(t.TempDir(), "before"), filepath.Join(t.TempDir(), "after")
	t1, surface := ball(t, filepath.Join(before, "mri"))
	s, err := review.Open(t.Context(), fixture.Seizures(10).Write(t, filepath.Join(before, "a.edf")))
	check(t, err)
	a, err := s.SetAnatomy(t.Context(), t1, surface)
	check(t, err)
	scan, _ := ball(t, filepath.Join(before, "post"))
	check(t, s.LoadScan(t.Context(), a, scan, true))
	check(t, s.SetVideo(casefile.Video{Path: filepath.Join(before, "video", "a.mp4"), Offset: 2.5}))
	check(t, s.Close())
	check(t, os.Rename(before, after))

	s = open(t, filepath.Join(after, "a.ictus"))
	if a := await(t, s, brainOf); a.Template || a.MRI == nil || !a.HasCortex() {
		t.Errorf("the anatomy is %s", a.Name)
	}
	if scan := await(t, s, (*review.State).Scan); scan == nil || !s.UsesFile(filepath.Join(after, "post", "t1.nii.gz")) {
		t.Errorf("the scan is %+v", s.State().Content.Scan)
	}
	if got := s.State().Recording().Video; got != (casefile.Video{Path: filepath.Join(after, "video", "a.mp4"), Offset: 2.5}) {
		t.Errorf("the video is %+v", got)
	}
}

func TestBadAnatomyLeavesTheCaseUnharmed(t *testing.T) {
	s, dir := marked(t), t.TempDir()
	t1, surface := ball(t, dir)
	own, err := s.SetAnatomy(t.Context(), t1, surface)
	check(t, err)
	check(t, s.SetContacts(shafts(r3.Vec{X: 50}), nil))
	before := s.State().Content
	cut := filepath.Join(dir, "cut.nii.gz")
	fixture.Put(t, cut, fixture.Contents(t, t1)[:200])
	for _, path := range []string{cut, filepath.Join(dir, "absent"), t.TempDir(), s.State().Recording().Path} {
		if _, err := s.SetAnatomy(t.Context(), path); err == nil {
			t.Errorf("%s is taken for an anatomy", path)
		}
		if err := s.LoadScan(t.Context(), own, path, true); err == nil {
			t.Errorf("%s is taken for a scan", path)
		}
		if !reflect.DeepEqual(s.State().Content, before) || s.State().Anatomy().Value != own {
			t.Errorf("%s changed the case", path)
		}
	}

	check(t, s.Flush())
	check(t, os.Remove(surface))
	again, err := review.OpenReadOnly(s.Path)
	check(t, err)
	defer again.Close()
	if a := again.State().Anatomy().Value; a != nil {
		t.Errorf("%s is shown while the anatomy loads", a.Name)
	}
	image, err := review.Await(again, inVolume)
	if _, ok := errors.AsType[*imaging.AnatomyError](err); !ok || image != nil || again.State().Anatomy().Value != nil {
		t.Errorf("with its anatomy missing, the image fails with %v", err)
	}
	if ranking(t, again); !reflect.DeepEqual(again.State().Content.Anatomy, before.Anatomy) {
		t.Errorf("the case's anatomy is now %v", again.State().Content.Anatomy)
	}
	ball(t, dir)
	if again.Retry(); await(t, again, inVolume).Implant.Anatomy.Template {
		t.Error("the anatomy that was put back is not used")
	}
}
