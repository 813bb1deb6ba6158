package frames

import (
	"container/list"
	"sync"
)

// A page is read a few channels at a time, and each such read needs every byte
// of the page. One cache serves all recordings, so that its size is bounded
// however many are open.
const (
	blockBytes = 256 << 10
	mostBlocks = 320 // 80 MB: half a minute of 256 float channels at 2048 Hz
)

type buffer [blockBytes]byte

var (
	buffers = sync.Pool{New: func() any { return new(buffer) }}
	blocks  = cache{held: map[blockKey]*block{}}
)

type blockKey struct {
	reader       *Reader
	offset, size int64
}

type block struct {
	key   blockKey
	raw   *buffer
	load  sync.Once
	err   error
	users int           // the readers that took it, and the cache while it holds it
	place *list.Element // in the cache's order, or nil
}

// cache keeps the blocks that were used last.
type cache struct {
	sync.Mutex
	held  map[blockKey]*block
	order list.List // most recent first
}

// take returns a block, which stays valid until it is released.
func (c *cache) take(key blockKey) (*block, error) {
	c.Lock()
	b := c.held[key]
	if b == nil {
		if len(c.held) == mostBlocks {
			c.evict(c.order.Back().Value.(*block))
		}
		b = &block{key: key, raw: buffers.Get().(*buffer), users: 1}
		c.held[key], b.place = b, c.order.PushFront(b)
	}
	c.order.MoveToFront(b.place)
	b.users++
	c.Unlock()
	b.load.Do(func() { b.err = key.reader.fill(b.raw[:key.size], key.offset) })
	if b.err != nil {
		c.release(b)
		return nil, b.err
	}
	return b, nil
}

func (c *cache) release(b *block) {
	c.Lock()
	defer c.Unlock()
	if b.err != nil && b.place != nil {
		c.evict(b)
	}
	b.leave()
}

func (c *cache) forget(r *Reader) {
	c.Lock()
	defer c.Unlock()
	for key, b := range c.held {
		if key.reader == r {
			c.evict(b)
		}
	}
}

func (c *cache) evict(b *block) {
	delete(c.held, b.key)
	c.order.Remove(b.place)
	b.place = nil
	b.leave()
}

func (b *block) leave() {
	if b.users--; b.users == 0 {
		buffers.Put(b.raw)
	}
}
