package header

import "ictus/internal/fileio/text"

// BDFVersion starts a BDF file, as a padded 0 does an EDF file.
const BDFVersion = "\xffBIOSEMI"

// IsEDF reports whether a file that starts with these bytes is EDF or BDF.
func IsEDF(head []byte) bool {
	return len(head) >= 8 && (string(head[:8]) == BDFVersion || text.Padded(head[:8]) == "0")
}
