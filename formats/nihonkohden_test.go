package formats_test

import (
	"fmt"
	"slices"
	"testing"

	"ictus/formats/internal/contract"
)

// Where the lists and the first block of a written EEG-1200 file lie.
const nkStub, nkRoot, nkList, nkBlock = 0x17FE, 0x27CF, 0x2BFF, 0x43FB

// nkPart is a block of an EEG-1200 file.
type nkPart struct {
	// clock is in the form that study.clock gives.
	clock    string
	from, to int // frames
}

// nihonKohden1200 writes the study in the extended layout, with a stub in the older one.
func (s study) nihonKohden1200(parts ...nkPart) set {
	files := s.nihonKohden()
	raw := slices.Concat(files[".EEG"][:nkStub+0x27], make([]byte, nkBlock-nkStub-0x27))
	copy(raw, "EEG-1200A V01.00")
	raw[0x411], raw[nkStub+0x26], raw[nkRoot+17] = 1, 1, 1
	put(raw, nkStub+0x1C, 4, 10)
	put(raw, 0x3EE, 4, nkRoot)
	put(raw, nkRoot+18, 4, nkList)
	if parts == nil && s.resume > 0 {
		parts = []nkPart{{study{}.clock(), 0, 200}, {s.clock(), 200, s.frames}}
	} else if parts == nil {
		parts = []nkPart{{study{}.clock(), 0, s.frames}}
	}
	put(raw, nkList+17, 2, len(parts))
	names := "[ELECTRODE]\r\n"
	for c, label := range s.labels {
		names += fmt.Sprintf("%04d=%s\r\n", 300+c, label)
	}
	for k, part := range parts {
		put(raw, nkList+20+24*k, 4, len(raw))
		block := make([]byte, 72+10*len(s.labels))
		copy(block, "\x01TIME")
		copy(block[18:], "\x02\x0220"+part.clock+"000000")
		put(block, 40, 4, 200, (part.to-part.from)/20)
		put(block, 68, 2, len(s.labels))
		for c := range s.labels {
			put(block, 72+10*c, 2, 300+c)
		}
		raw = slices.Concat(raw, block, s.samples(integer(2, 32768), part.from, part.to, 1))
	}
	files[".EEG"] = raw
	return files.with(".21E", names)
}

// paused has three parts of a second, which start at 0, 10 and 20 s.
func paused() set {
	at := func(seconds int) string { return study{resume: seconds}.clock() }
	return study{resume: 10}.filled().nihonKohden1200(nkPart{at(0), 0, 200}, nkPart{at(10), 200, 400}, nkPart{at(20), 400, 600})
}

// pausedBlock is where a block of paused() starts.
func pausedBlock(k int) int { return nkBlock + k*(72+50+200*12) }

func littleEndian(v int) []byte { return integer(4, 0)(nil, v) }

func TestPausedNihonKohden1200KeepsEachChannel(t *testing.T) {
	const secondList = nkList + 0x400
	twoLists := paused().patch(".EEG", nkRoot+17, 2).patch(".EEG", nkRoot+18+24, littleEndian(secondList)...).patch(".EEG", nkList+17, 2).
		patch(".EEG", secondList+17, 1).patch(".EEG", secondList+20, littleEndian(pausedBlock(2))...)
	for name, files := range map[string]set{
		"EEG-1200A":      paused(),
		"EEG-1200C":      paused().edit(".EEG", "EEG-1200A", "EEG-1200C"),
		"two lists":      twoLists,
		"lengths wrong":  paused().patch(".EEG", pausedBlock(0)+44, 99).patch(".EEG", pausedBlock(1)+44, 3).patch(".EEG", pausedBlock(2)+44, 3),
		"lengths absent": paused().patch(".EEG", pausedBlock(0)+44, 0).patch(".EEG", pausedBlock(2)+44, 0),
		"stub's rate":    paused().patch(".EEG", nkStub+0x1A, 100),
	} {
		t.Run(name, func(t *testing.T) {
			r := open(t, files.path(t))
			wantSummary(t, r, "2020-03-04 23:59:55 200 Hz", "[{0 1} {10 11} {20 21}] [{10.25 0 onset}]", noWarnings)
			vendor{gain: 0.09765625}.checkSamples(t, r, 1)
		})
	}
	wantSummary(t, open(t, paused().cut(".EEG", 200*12+60).path(t)), "[{0 1} {10 11}]", "2 of the recording's 3 parts")
	wantSummary(t, open(t, paused().edit(".LOG", "000005)", "000002)").path(t)), "[{7.25 0 onset}]") // typed during a pause
}

func TestNihonKohden1200ThatContradictsItselfIsRefused(t *testing.T) {
	single := func() set { return study{}.filled().nihonKohden1200() }
	for _, tt := range []struct {
		files set
		want  string
	}{
		{paused().patch(".EEG", nkList+17, 1), "was paused in part 1"},
		{paused().patch(".EEG", nkList+17, 0), "was paused in part 1"},
		{paused().patch(".EEG", nkList+17, 2).patch(".EEG", pausedBlock(1)+44, 0), "was paused in part 2"},
		{paused().patch(".EEG", nkList+17, 4), "no address for part 4"},
		{paused().patch(".EEG", nkList+20+24, littleEndian(pausedBlock(1)+2)...), "no part of the recording starts at"},
		{paused().patch(".EEG", nkList+20+48, littleEndian(pausedBlock(0))...), "out of order"},
		{paused().patch(".EEG", nkList+20+48, littleEndian(pausedBlock(1))...), "overlap"},
		{paused().patch(".EEG", pausedBlock(1)+40, 100), "change in part 2"},
		{paused().patch(".EEG", pausedBlock(2)+72, 1), "change in part 3"},
		{paused().patch(".EEG", 0x3EE, 0, 0), "where its parts are listed"},
		{single().patch(".EEG", nkBlock+68, 4), "lists 4 channels and holds 5"},
		{single().patch(".EEG", nkBlock+68, 6), "announces 6 channels"},
		{single().patch(".EEG", nkBlock+68, 1, 4), "limit is 1,024"},
		{single().patch(".EEG", nkBlock+40, 100), "both 200 and 100 Hz"},
	} {
		wantRefusal(t, tt.files.path(t), tt.want)
	}
	shifted := paused().patch(".EEG", nkList+17, 2).patch(".EEG", nkList+20+24, littleEndian(pausedBlock(1)-2)...)
	shifted[".EEG"] = slices.Delete(shifted[".EEG"], pausedBlock(1)-2, pausedBlock(1))
	wantRefusal(t, shifted.path(t), "part way through the channels")
}

// commented has placeholders at 0 and 1 s, and comments as pairs of a clock and a text.
func commented(comments ...string) set {
	files := study{note: "P_COMMENT"}.filled().nihonKohden1200()
	files.patch(".LOG", 0x412, 2).patch(".LOG", 0x414+45, []byte("P_COMMENT")...).patch(".LOG", 0x414+65, []byte("000000(200304235955)")...)
	raw := make([]byte, 0x429+0x230*len(comments)/2)
	copy(raw, "EEG-1200A V01.00")
	for k := range len(comments) / 2 {
		copy(raw[0x431+0x230*k:], comments[2*k])
		copy(raw[0x45D+0x230*k:], comments[2*k+1])
	}
	files[".CMT"] = raw
	return files
}

func TestNihonKohdenComments(t *testing.T) {
	const both, neither = "[{0 0 Début} {1 0 Seizure onset, left hand automatisms}] []$", "[{0 0 P_COMMENT} {1 0 P_COMMENT}]"
	const long = "Seizure onset,\r\nleft hand automatisms"
	for name, tt := range map[string]struct {
		files set
		want  []string
	}{
		"in the log's order": {commented("", long, "", "D\xe9but"), []string{both}},
		"by their clocks":    {commented("20200304235955", "Début", "20200304235900", "deleted", "20200304235956", long), []string{both}},
		"too few":            {commented("", long), []string{neither, "does not fit the .LOG"}},
		"too many":           {commented("", "a", "", "b", "", "c"), []string{neither, "does not fit the .LOG"}},
		"missing":            {commented().with(".CMT", ""), []string{neither, ".CMT file with the text"}},
	} {
		t.Run(name, func(t *testing.T) {
			r := open(t, tt.files.path(t))
			wantSummary(t, r, tt.want...)
			contract.Check(t, r)
		})
	}
	wantSummary(t, open(t, commented("", long, "", "Début").write(t, t.TempDir(), "a")+".CMT"), both)
}
