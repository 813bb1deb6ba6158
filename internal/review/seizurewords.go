package review

import (
	"regexp"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"ictus/internal/fileio/table"
)

// meaning is what a note says about a seizure.
type meaning int

const (
	saysNothing meaning = iota
	saysOnset
	saysEnd
)

// wordSet holds words in lower case and without accents.
type wordSet map[string]bool

func wordsIn(list string) wordSet {
	set := wordSet{}
	for word := range strings.FieldsSeq(list) {
		set[word] = true
	}
	return set
}

// index returns the place of the first word that is in the set, or -1.
func (set wordSet) index(words []string) int {
	return slices.IndexFunc(words, func(word string) bool { return set[word] })
}

func (set wordSet) occursIn(words []string) bool { return set.index(words) >= 0 }

// The words of notes in English, French, German, Italian, Spanish and Dutch.
var (
	// EEC is the earliest electrographic change, and UEO the unequivocal electrographic onset.
	seizureWords = wordsIn(`seizure seizures seiz sz szr ictal eec ueo crise anfall krampfanfall iktal iktaler crisi
		crisis convulsion aanval insult ictaal ictale`)
	onsetWords = wordsIn(`onset start starts started begin begins beginning debut beginn anfang inizio esordio inicio
		comienzo aanvang`)
	endWords = wordsIn(`end ends ended offset off stop stops stopped over termination fin arret ende vorbei fine termine
		final einde eind voorbij`)
	// signWords say by what a seizure was seen to start or end.
	signWords = wordsIn(`clinical clin electrographic electrical electric clinique electrique klinisch klinischer
		klinisches klinische elektrisch elektrischer elektrische clinico clinica elettrico elettrica electrico electrica`)
	// denyingWords, before the word for a seizure, say that there is none at that time.
	denyingWords = wordsIn(`no not non without false pre post inter after before since last pas sans aucune fausse apres
		avant depuis kein keine keinen nicht ohne nach vor seit nessuna senza falsa dopo prima sin ninguna despues antes tras
		geen niet zonder na voor sinds`)
	// otherWords, anywhere, say that a note is about something else.
	otherWords = wordsIn(`free none pnes psychogenic nonepileptic psychogene psychogener psicogena cpne precautions
		history medication zone test baseline`)
	// The words that "non" may deny in a note about a true seizure.
	symptomWords = wordsIn("convulsive convulsiva clinical motor habitual")
	unsureWords  = wordsIn(`possible possibly probable maybe likely suspected suspect questionable detection detected
		detector alarm button doute douteuse fraglich fraglicher verdacht moglicher possibile probabile sospetta dubbia
		posible sospecha dudosa mogelijk mogelijke`)
)

var (
	// mentionsSeizure is a quick test that passes every note that can say something.
	mentionsSeizure = regexp.MustCompile(
		`(?i)sz|seiz|i[ck]ta|eec|ueo|cris|anfall|convuls|aanval|insult|onset|offset|end|esordio|[ck]l[ií]n|l[eé][ckt]tr`,
	)
	joinedWords = regexp.MustCompile(`^(sz|seizure|anfall|aanval)s?(onset|start|beginn?|anfang|offset|ende?|einde)$`)
)

// noteWords takes a clause apart, and leaves out accents and numbers.
func noteWords(clause string) (words []string) {
	plain := strings.Map(func(r rune) rune {
		switch {
		case unicode.Is(unicode.Mn, r):
			return -1
		case unicode.IsDigit(r):
			return ' '
		}
		return r
	}, norm.NFD.String(clause))
	for _, word := range table.Words(plain) {
		if parts := joinedWords.FindStringSubmatch(word); parts != nil {
			words = append(words, parts[1], parts[2])
		} else {
			words = append(words, word)
		}
	}
	return words
}

// noteMeaning reads a note clause by clause, so that "seizure, no response" is a seizure.
func noteMeaning(text string) meaning {
	if !mentionsSeizure.MatchString(text) {
		return saysNothing
	}
	clauses := strings.FieldsFunc(text, func(r rune) bool { return strings.ContainsRune(",;:/()", r) })
	for i, clause := range clauses {
		words := noteWords(clause)
		// A clause of one word, as in "Seizure: end" or "Seizure: no", completes the one before.
		if i+1 < len(clauses) {
			if next := noteWords(clauses[i+1]); len(next) == 1 {
				words = append(words, next...)
			}
		}
		if at := seizureWords.index(words); at >= 0 {
			return seizureClauseMeaning(words, at)
		}
		if said := bareClauseMeaning(words); said != saysNothing {
			return said
		}
	}
	return saysNothing
}

// seizureClauseMeaning reads a clause that has the word for a seizure at that place.
func seizureClauseMeaning(words []string, at int) meaning {
	if otherWords.occursIn(words) {
		return saysNothing
	}
	for i, word := range words {
		next := ""
		if i+1 < len(words) {
			next = words[i+1]
		}
		denies := i < at || next == "" || strings.HasPrefix(next, "epile")
		if denyingWords[word] && denies && (word != "non" || !symptomWords[next]) {
			return saysNothing
		}
	}
	onset, end := onsetWords.index(words), endWords.index(words)
	// Further on, as in "seizure over the left temporal lobe", such a word means something else.
	ends := end >= 0 && (end < at || end == len(words)-1 || end == at+1 && words[end] != "over")
	if ends && (onset < 0 || end < onset) {
		return saysEnd
	}
	return saysOnset
}

// bareClauseMeaning reads a clause with no word for a seizure, such as "clinical onset".
// "Start" and "EEG start" say nothing: they are as often the recording's.
func bareClauseMeaning(words []string) meaning {
	rest := slices.DeleteFunc(slices.Clone(words), func(word string) bool { return signWords[word] || unsureWords[word] || word == "eeg" })
	if len(rest) != 1 {
		return saysNothing
	}
	switch word, signed := rest[0], signWords.occursIn(words); {
	case word == "onset", word == "esordio", signed && onsetWords[word]:
		return saysOnset
	case word == "offset", word == "end" && len(words) == 1, signed && endWords[word]:
		return saysEnd
	}
	return saysNothing
}

// soundsUnsure reports whether a note is a question, a guess or a detector's.
func soundsUnsure(text string) bool {
	return strings.Contains(text, "?") || unsureWords.occursIn(noteWords(text))
}
