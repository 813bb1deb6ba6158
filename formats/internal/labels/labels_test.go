package labels

import (
	"fmt"

	"ictus/analysis/anatomy"
)

func ExampleNumber() {
	for _, code := range []string{"precentral", "G&S_subcentral"} {
		label := Number(anatomy.Right, code)
		fmt.Println(label, Names()[label])
	}
	// Output:
	// 2024 Right precentral gyrus
	// 12104 Right subcentral gyrus and sulci
}
