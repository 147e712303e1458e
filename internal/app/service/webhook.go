package service

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"regexp"
	"time"

	"github.com/riverqueue/river"

	"github.com/fuelshed/fuelshed/internal/base/problem"
	"github.com/fuelshed/fuelshed/internal/base/release"
	"github.com/fuelshed/fuelshed/internal/db/queue"
)

const (
	webhookTimeout = 15 * time.Second
	notifyTimeout  = 5 * time.Second
)

// Webhook is where events are posted. Its URL is often a secret, so it is never logged or stored.
type Webhook struct{ url string }

// ParseWebhook returns nil for an empty address.
func ParseWebhook(address string) (*Webhook, error) {
	if address == "" {
		return nil, nil
	}
	parsed, err := url.Parse(address)
	if err != nil || parsed.Host == "" || parsed.Scheme != "http" && parsed.Scheme != "https" {
		return nil, &problem.Input{Place: "the webhook", Cause: "it is not a web address", Remedy: "begin it with https:// or http://"}
	}
	return &Webhook{url: address}, nil
}

// queue is shared by the processes that have the same webhook.
func (w *Webhook) queue() string { return queue.Name("webhook", w.url) }

var discordAddress = regexp.MustCompile(`^(https://(?:\w+\.)?discord(?:app)?\.com/api(?:/v\d+)?/webhooks/\d+/[\w-]+)/?(\?.*)?$`)

// endpoint is the URL to call. Discord reads the key "text" only at its Slack-compatible address.
func (w *Webhook) endpoint() string {
	return discordAddress.ReplaceAllString(w.url, "${1}/slack${2}")
}

// notify makes the call a job, so that it survives downtime at either end.
func (s *service) notify(ctx context.Context, e event) {
	if s.Webhook == nil {
		return
	}
	ctx = context.WithoutCancel(ctx)
	insertCtx, cancel := context.WithTimeout(ctx, notifyTimeout)
	defer cancel()
	if _, err := s.queue.Insert(insertCtx, e, &river.InsertOpts{Queue: s.Webhook.queue(), MaxAttempts: webhookAttempts}); err != nil {
		_ = s.post(ctx, e) // The database itself may be what failed.
	}
}

// webhookAttempts span about ten hours.
const webhookAttempts = 9

func (s *service) deliver(ctx context.Context, job *river.Job[event]) error {
	err := s.post(ctx, job.Args)
	if errors.Is(err, errRejected) {
		return river.JobCancel(err)
	}
	return err
}

func (s *service) post(ctx context.Context, e event) error {
	err := s.Webhook.post(ctx, e)
	if err != nil {
		s.metrics.webhookFailures.Inc()
		s.Logger.Warn("the webhook failed", "event", e.Event, "scenario", e.Scenario, "error", err)
	}
	return err
}

func (w *Webhook) post(ctx context.Context, e event) error {
	body, err := json.Marshal(e)
	if err != nil {
		return err
	}
	request, err := http.NewRequestWithContext(ctx, http.MethodPost, w.endpoint(), bytes.NewReader(body))
	if err != nil {
		return withoutURL(err)
	}
	request.Header.Set("Content-Type", "application/json")
	request.Header.Set("User-Agent", "fuelshed/"+release.Version)
	client := http.Client{
		Timeout: webhookTimeout,
		// Following a redirect would drop the body, and look like success.
		CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse },
	}
	response, err := client.Do(request)
	if err != nil {
		return withoutURL(err)
	}
	defer response.Body.Close()
	if isPermanent(response.StatusCode) {
		return fmt.Errorf("the receiver answered %s: %w", response.Status, errRejected)
	}
	if response.StatusCode >= http.StatusMultipleChoices {
		return fmt.Errorf("the receiver answered %s", response.Status)
	}
	return nil
}

var errRejected = errors.New("the call will not be repeated; check the webhook's address")

// isPermanent reports whether the status is a 4xx, other than those that mean "try again later".
func isPermanent(status int) bool {
	switch status {
	case http.StatusRequestTimeout, http.StatusTooEarly, http.StatusTooManyRequests:
		return false
	}
	return status >= http.StatusBadRequest && status < http.StatusInternalServerError
}

func withoutURL(err error) error {
	var failure *url.Error
	if errors.As(err, &failure) {
		return failure.Err
	}
	return err
}
