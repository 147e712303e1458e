package roads

type waiting struct {
	chargedM float64
	junction int32
}

// queue is a binary heap, cheapest first. container/heap would allocate at every push.
type queue []waiting

func (q *queue) push(item waiting) {
	*q = append(*q, item)
	heap, at := *q, len(*q)-1
	for ; at > 0 && item.chargedM < heap[(at-1)/2].chargedM; at = (at - 1) / 2 {
		heap[at] = heap[(at-1)/2]
	}
	heap[at] = item
}

func (q *queue) pop() waiting {
	heap, size := *q, len(*q)-1
	cheapest, last, at := heap[0], heap[size], 0
	for child := 1; child < size; at, child = child, 2*child+1 {
		if child+1 < size && heap[child+1].chargedM < heap[child].chargedM {
			child++
		}
		if last.chargedM <= heap[child].chargedM {
			break
		}
		heap[at] = heap[child]
	}
	heap[at], *q = last, heap[:size]
	return cheapest
}
