package edf

import (
	"bytes"
	"slices"
	"strings"
	"testing"
)

func FuzzQuickStampsAgreeWithTheFullParse(f *testing.F) {
	for _, seed := range []string{
		"+0||", "+86399.7||\x00\x00", "+8192.202311999||", "+.5||", "+5.||", "+.||", "+||", "+1.2.3||", "+1|", "+1", "\x00\x00", "-1||",
		"+2678399.99999999||", "+2678399.999999999999||", "+1||  ", "+1||\x00\x00+1|a|\x00", "+1||a|", "\x00+1||",
	} {
		f.Add([]byte(strings.ReplaceAll(seed, "|", endOfField)))
	}
	f.Fuzz(func(t *testing.T, raw []byte) {
		got, gotNotes := parseNotes(nil, raw)
		want, wantNotes := parseLists(nil, bytes.TrimRight(raw, "\x00 "))
		if !slices.Equal(got, want) || gotNotes != wantNotes {
			t.Errorf("%q gives %v and %+v, not %v and %+v", raw, got, gotNotes, want, wantNotes)
		}
	})
}
