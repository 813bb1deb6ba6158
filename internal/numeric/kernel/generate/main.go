// Command generate writes the vector kernels. Run it with go generate in the
// folder above.
package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/gotypes"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

func main() {
	build.ConstraintExpr("!purego")
	addScaled()
	dot()
	minMax()
	biquad()
	gather()
	scatter()
	product()
	tiles()
	contrasts()
	build.Generate()
}

// function starts a kernel. Pointers to the package's types are declared by
// their underlying arrays, so that the generator does not depend on its output.
func function(name, signature string) {
	build.TEXT(name, build.NOSPLIT, signature)
	build.Pragma("noescape")
}

func finish() {
	build.VZEROUPPER()
	build.RET()
}

func base(slice string) reg.Register   { return build.Load(build.Param(slice).Base(), build.GP64()) }
func length(slice string) reg.Register { return build.Load(build.Param(slice).Len(), build.GP64()) }
func word(name string) reg.Register    { return build.Load(build.Param(name), build.GP64()) }

// address is where a parameter lies in the frame.
func address(parameter gotypes.Component) operand.Mem {
	resolved, err := parameter.Resolve()
	if err != nil {
		panic(err)
	}
	return resolved.Addr
}

func at(pointer reg.Register, bytes int) operand.Mem { return operand.Mem{Base: pointer, Disp: bytes} }

// element addresses the float32 with the given index.
func element(pointer, index reg.Register) operand.Mem {
	return operand.Mem{Base: pointer, Index: index, Scale: 4}
}

func zeroed() reg.VecVirtual {
	v := build.YMM()
	build.VXORPS(v, v, v)
	return v
}

// consume repeats body, taking step from count each time, while that much is left.
func consume(label string, count reg.Register, step int, body func()) {
	build.CMPQ(count, operand.U32(step))
	build.JL(operand.LabelRef(label + "_done"))
	build.Label(label)
	body()
	build.SUBQ(operand.U32(step), count)
	build.CMPQ(count, operand.U32(step))
	build.JGE(operand.LabelRef(label))
	build.Label(label + "_done")
}

func advance(bytes int, pointers ...reg.Register) {
	for _, p := range pointers {
		build.ADDQ(operand.U32(bytes), p)
	}
}
