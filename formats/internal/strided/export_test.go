package strided

const DenseBytes, ManyPieces = denseBytes, manyPieces
