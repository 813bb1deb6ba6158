package patient

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/google/go-cmp/cmp"
	"gonum.org/v1/gonum/spatial/r3"
	"gonum.org/v1/gonum/stat"

	"ictus/analysis/anatomy"
	"ictus/analysis/eeg"
	"ictus/assets"
	"ictus/internal/fixture"
)

func template() *anatomy.Brain { return fixture.Must(assets.Template()) }

var demo = sync.OnceValue(func() *Patient { return fixture.Must(New(template(), 1)) })

func TestImplantation(t *testing.T) {
	p, brain := demo(), template()
	channels := p.Seizures[0].Header.Channels
	if len(p.Contacts) != 128 || len(channels) != 128+19+1 {
		t.Fatalf("%d contacts and %d channels", len(p.Contacts), len(channels))
	}
	for i, c := range p.Contacts {
		if c.Name != channels[i].Name || strings.Contains(c.Name, "'") != (c.Position.X < 0) {
			t.Errorf("%s at %.0f is channel %s", c.Name, c.Position, channels[i].Name)
		}
		// Bone and fluid are darker than this, and scalp lies beyond bone.
		if t1 := brain.MRI.Sample(brain.MRI.ToWorld.Inverse().Apply(c.Position)); t1 < 45 {
			t.Errorf("%s is not in the brain: T1 intensity %.0f", c.Name, t1)
		}
		if channels[i].Number > 1 {
			deeper := p.Contacts[i-1].Position
			if math.Abs(r3.Norm(r3.Sub(c.Position, deeper))-3.5) > 1e-9 || math.Abs(deeper.X) > math.Abs(c.Position.X) {
				t.Errorf("%s is not 3.5 mm outside the contact before it", c.Name)
			}
		}
	}
}

func TestLabelsReadBackAsTheSameChannels(t *testing.T) {
	want := demo().Seizures[0].Header.Channels
	got := make([]eeg.Channel, len(want))
	for i, c := range want {
		got[i] = eeg.Channel{Label: c.Label, Rate: c.Rate, Unit: c.Unit}
	}
	eeg.Identify(got)
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}

func TestLeaderIsUnsampledButSurrounded(t *testing.T) {
	p := demo()
	leader, motor := p.Sources[0], p.Sources[1]
	if leader.Region != "Left Rolandic operculum" || leader.DrivenBy != "" || leader.NearestContactMM < 10 || leader.NearestContactMM > 15 {
		t.Errorf("leader: %+v", leader)
	}
	if motor.Region != "Left precentral gyrus" || motor.DrivenBy != leader.Name {
		t.Errorf("motor source: %+v", motor)
	}
	around := map[string]bool{}
	for i, c := range p.Contacts {
		if r3.Norm(r3.Sub(c.Position, leader.Position)) < 20 {
			around[p.Seizures[0].Header.Channels[i].Electrode] = true
		}
	}
	if len(around) < 3 {
		t.Errorf("electrodes within 20 mm: %v", around)
	}
}

func TestRecordingsAreWellFormed(t *testing.T) {
	for _, s := range demo().Seizures {
		h := s.Header
		if s.Baseline.Duration() < 25 || s.Baseline.To > s.Onset-12 || s.End < s.Onset+25 || s.End > h.Duration()-15 {
			t.Errorf("baseline %v, seizure %g-%g in %g s", s.Baseline, s.Onset, s.End, h.Duration())
		}
		for i, a := range h.Annotations[1:] {
			if a.Onset < h.Annotations[i].Onset || a.Onset > h.Duration() {
				t.Errorf("annotation out of place: %v", a)
			}
		}
		for i, row := range s.Data {
			if int64(len(row)) != h.Samples(0, i) || !(max(slices.Max(row), -slices.Min(row)) < 3000) {
				t.Errorf("%s: %d samples from %g to %g µV", h.Channels[i].Name, len(row), slices.Min(row), slices.Max(row))
			}
		}
	}
}

func TestSeedDecidesTheSignals(t *testing.T) {
	again, other := fixture.Must(New(template(), 1)), fixture.Must(New(template(), 2))
	for i, s := range demo().Seizures {
		if !slices.EqualFunc(s.Data, again.Seizures[i].Data, slices.Equal) {
			t.Errorf("seizure %d differs for the same seed", i+1)
		}
		if slices.Equal(s.Data[0], other.Seizures[i].Data[0]) {
			t.Errorf("seizure %d is the same for another seed", i+1)
		}
	}
	if diff := cmp.Diff(demo().Sources, other.Sources); diff != "" {
		t.Error(diff)
	}
}

func TestFollowersLagTheirDrivers(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	c := newCourse(episodes[0], random)
	activity := ictalActivity(c, random)
	for i, n := range network[1:] {
		from, to := int((c.onset+15)*rate), int(c.end*rate)
		best, bestLag := 0.0, 0
		for lag := -50; lag <= 50; lag++ {
			if r := stat.Correlation(activity[n.driver][from:to], activity[i+1][from+lag:to+lag], nil); r > best {
				best, bestLag = r, lag
			}
		}
		// Inhibition cuts each response short, which moves its peak up to a sample earlier.
		if bestLag > n.lagSamples || bestLag < n.lagSamples-1 || best < 0.5 || best > 0.95 {
			t.Errorf("%s: r = %.2f at a lag of %d samples, want an imperfect peak at %d", n.name, best, bestLag, n.lagSamples)
		}
		if early := activity[i+1][:int((c.onset+0.88*n.delay)*rate)]; slices.Max(early) != 0 {
			t.Errorf("%s is active before its recruitment", n.name)
		}
	}
}

func TestDemoNeedsTheTemplate(t *testing.T) {
	native := *template()
	native.FromMNI = nil
	for _, brain := range []*anatomy.Brain{nil, {}, &native} {
		_, err := New(brain, 1)
		fixture.Refused(t, err, "use the template")
	}
}

func BenchmarkDemo(b *testing.B) {
	brain := template()
	for b.Loop() {
		fixture.Must(New(brain, 1))
	}
}
