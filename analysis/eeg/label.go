package eeg

import (
	"regexp"
	"strconv"
	"strings"
	"unicode"
)

// prefixes are the first words that EDF+ and Nihon Kohden put before a label.
// EEG and POL say nothing, since they are put before depth contacts as well.
var prefixes = map[string]Type{
	"EEG": "", "POL": "", "IEEG": "", "SEEG": SEEG, "ECOG": ECoG,
	"ECG": ECG, "EKG": ECG, "EMG": EMG, "EOG": EOG, "TRIG": Trigger, "EVENT": Trigger,
	"SAO2": Other, "SPO2": Other, "RESP": Other, "TEMP": Other, "ERG": Other, "MEG": Other,
	"MCG": Other, "LIGHT": Other, "SOUND": Other, "MISC": Other,
}

var (
	primes          = strings.NewReplacer("’", "'", "‘", "'", "′", "'", "´", "'", "`", "'", "ʼ", "'", "″", "''", "–", "-", "−", "-")
	referenceSuffix = regexp.MustCompile(`(?i)(?: ?- ?(?:ref\d?|avg?|car|le|gnd|org|0v)|[ _]ref)$`)
	plainContact    = regexp.MustCompile(`^(\pL[\pL_ .]*?)? ?('*)[ _.-]*(\d{1,4})('*)$`)
	numberedShaft   = regexp.MustCompile(`^(\pL[\pL\d]*\d'*)[ _.-]+(\d{1,3})$`)
	innerDigitShaft = regexp.MustCompile(`^(\pL*\d[\pL\d]*[\pL']+)[ _.-]*(\d{1,3})$`)
	// oddContact is any other name that ends in a number, such as RF-A1, _HL1 or g,1.
	oddContact = regexp.MustCompile(`^[_*]*([\pL\d][^$+()]*?)([ _.:#/-]*)(\d{1,3})$`)
)

// tidy evens out white space, primes and dashes.
func tidy(text string) string {
	blank := func(r rune) bool { return unicode.IsSpace(r) || unicode.IsControl(r) }
	return strings.Join(strings.FieldsFunc(primes.Replace(text), blank), " ")
}

// stripLabel removes a label's type prefix and reference suffix, and returns
// the type that the prefix declares, if any.
func stripLabel(label string) (text string, declared Type) {
	text = tidy(label)
	if bare := referenceSuffix.ReplaceAllString(text, ""); bare != "" {
		text = bare
	}
	text = strings.TrimRight(text, ".")
	word, rest, found := strings.Cut(text, " ")
	declared, known := prefixes[strings.ToUpper(word)]
	if !found || !known {
		return text, ""
	}
	if isDigits(rest) {
		return text, declared
	}
	return rest, declared
}

func isDigits(text string) bool { return text != "" && strings.Trim(text, "0123456789") == "" }

// contact is one recording site while its name and type are being judged.
type contact struct {
	text      string // the label without prefix and suffix
	stem      string // the electrode's part of a numbered label
	number    int
	numbered  bool
	padded    bool // the number is written with a leading zero
	separated bool // the stem ends in a digit, and a separator follows it
	oddName   bool // it was read by oddContact
	input     int  // its channel's place in the file, from 1
	unit      string
	declared  Type // by the label's prefix, or empty
	kind      Type // empty until judged
	byName    bool // its name alone shows that it does not record the brain
	columns   int
}

func (n naming) parseContact(text string) *contact {
	c := &contact{text: text}
	var digits string
	if m := plainContact.FindStringSubmatch(text); m != nil {
		c.stem, digits = strings.ReplaceAll(m[1], " ", "")+m[2]+m[4], m[3]
	} else if m := numberedShaft.FindStringSubmatch(text); m != nil {
		c.stem, digits, c.separated = m[1], m[2], !strings.HasSuffix(m[1], "'")
	} else if m := innerDigitShaft.FindStringSubmatch(text); m != nil {
		c.stem, digits = m[1], m[2]
	} else if m := oddContact.FindStringSubmatch(text); m != nil && n.oddNames {
		c.stem, digits, c.oddName = strings.ReplaceAll(m[1], " ", ""), m[3], true
		c.separated = isDigits(c.stem[len(c.stem)-1:])
		if c.separated && m[2] == "" { // a long number, such as a date
			return &contact{text: text}
		}
	} else {
		return c
	}
	c.number, _ = strconv.Atoi(digits) // at most four digits
	c.numbered, c.padded = true, len(digits) > 1 && digits[0] == '0'
	return c
}

// plain is the contact's label without spaces or padding zeros.
func (c *contact) plain() string {
	switch {
	case !c.numbered:
		return c.text
	case c.separated:
		return c.stem + "_" + strconv.Itoa(c.number)
	}
	return c.stem + strconv.Itoa(c.number)
}

// splitPair takes apart a bipolar label: A1-A2, or A1-2 for short.
func (n naming) splitPair(text string) (first, second string, ok bool) {
	first, second, _ = strings.Cut(text, "-")
	if n.oddNames {
		first, second = CutPair(text)
	}
	first, second = strings.TrimSpace(first), strings.TrimSpace(second)
	second, _ = stripLabel(second)
	a, b := n.parseContact(first), n.parseContact(second)
	if isDigits(second) {
		return first, a.stem + second, a.numbered && !a.separated && b.number == a.number+1
	}
	named := func(c *contact) bool { return c.numbered || scalpSite(c.text) != "" }
	return first, second, named(a) && named(b)
}

// CutPair returns the two contacts in a trace's name, or the name and "" where it is
// one contact's. An electrode's own hyphen stays: RF-A1-RF-A2 is RF-A1 and RF-A2.
func CutPair(name string) (first, second string) {
	parts := strings.Split(name, "-")
	for i := 1; i < len(parts); i++ {
		head := strings.TrimSpace(parts[i-1])
		if strings.ContainsAny(head, "0123456789") || i == 1 && scalpSite(strings.TrimSuffix(head, scalpSuffix)) != "" {
			return strings.Join(parts[:i], "-"), strings.Join(parts[i:], "-")
		}
	}
	return name, ""
}

// auxiliaries recognize channels that do not record the brain by their names.
var auxiliaries = []struct {
	kind Type
	name *regexp.Regexp
}{
	{ECG, regexp.MustCompile(`^[LR]?E[CK]G`)},
	{EMG, regexp.MustCompile(`^[LR]?EMG|^(CHIN|DELT?[DGLR]?|MYO)[ \d+-]*$`)},
	{EOG, regexp.MustCompile(`^[LRHV]?EOG|^[LR]OC$`)},
	{Trigger, regexp.MustCompile(`^(TRIG|TRIGGERS?|STATUS|STI|EVENTS?|MKR|MARK|MARKERS?|SYNC|TTL|PHOTIC)[ \d+-]*$`)},
	{Other, regexp.MustCompile(`^\$|^(S[AP]O2|ETCO2|CO2|OSAT|PULSE?|PLETH|BEAT|RESP|THOR|ABDO?|FLOW|SNORE|REF|GND|AUX|MISC)[ \d+-]*$`)},
}

var otherUnit = regexp.MustCompile(`(?i)^(%|bpm|mmhg|cmh2o|deg ?c|°c|boolean|k?ohms?|hz|l/min|[fp]t)$`)

// auxiliaryType returns the type of a channel whose name or unit shows that it
// does not record the brain, and "" for any other.
func auxiliaryType(text, unit string) Type {
	upper := strings.ToUpper(text)
	for _, a := range auxiliaries {
		if a.name.MatchString(upper) {
			return a.kind
		}
	}
	if otherUnit.MatchString(unit) {
		return Other
	}
	return ""
}
