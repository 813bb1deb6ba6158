// Package register aligns two scans of one head.
//
// It maximizes the normalized mutual information (H(A) + H(B)) / H(A, B) of
// Studholme, Hill and Hawkes (1999), which asks only that the intensity in one
// scan predict that in the other, and so aligns a CT to an MRI as well as two MRIs.
package register
