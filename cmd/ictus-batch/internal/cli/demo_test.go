package cli_test

import (
	"strings"
	"testing"

	"ictus/internal/fixture"
)

func TestSecondDemoPatient(t *testing.T) {
	t.Chdir(t.TempDir())
	if path := succeed(t, "demo second --patient 2"); !strings.HasSuffix(path, "demo2.ictus\n") {
		t.Errorf("it prints %q", path)
	}
	if got := fixture.Listing(t, "second"); got != "contacts.tsv demo2.ictus seizure1.edf seizure2.edf truth.json" {
		t.Errorf("the folder holds %s", got)
	}
	refuses(t, 2, map[string]string{"demo third --patient 3": "choose from 1 to 2"})
}
