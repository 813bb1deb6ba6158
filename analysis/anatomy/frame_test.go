package anatomy

import (
	"testing"

	"ictus/internal/fixture"
)

func TestFramesParseAndNameWhatIsMissing(t *testing.T) {
	for _, f := range []Frame{ScannerRAS, SurfaceRAS, MNI152, MNI305, ScannerLPS} {
		for _, name := range []string{string(f), f.Title()} {
			if got, err := ParseFrame(name); got != f || err != nil {
				t.Errorf("%q: %q, %v", name, got, err)
			}
		}
	}
	_, err := ParseFrame("ras")
	fixture.Refused(t, err, "use scanner, surface")
	for f, want := range map[Frame]string{SurfaceRAS: "FreeSurfer folder", MNI152: "talairach.xfm", MNI305: "talairach.xfm", "": "not known"} {
		_, err := new(Brain).From(f)
		fixture.Refused(t, err, want)
	}
}
