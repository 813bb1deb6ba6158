package engine

// Need is the error of a result that waits for something from the user. Its text
// says what to do.
type Need string

func (n Need) Error() string { return string(n) }

// Then gives the result that follows from another. It is stale while that one is.
func Then[A, B any](first Result[A], next func(*A) Result[B]) Result[B] {
	if first.Value == nil {
		return Result[B]{Pending: first.Pending, Err: first.Err}
	}
	result := next(first.Value)
	result.Pending = result.Pending || (first.Pending && result.Err == nil)
	return result
}
