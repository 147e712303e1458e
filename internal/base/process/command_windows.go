package process

import (
	"context"
	"os"
	"os/exec"
	"sync"
	"syscall"
	"unsafe"

	"golang.org/x/sys/windows"
)

var prepare = sync.OnceFunc(func() {
	endChildrenOnExit()
	for name, value := range qgisEnvironment(os.Getenv) {
		_ = os.Setenv(name, value)
	}
})

func command(ctx context.Context, program string, args []string) *exec.Cmd {
	prepare()
	cmd := exec.CommandContext(ctx, program, args...)
	// With no console of ours, the child opens no window under QGIS, and Ctrl-C reaches this process alone.
	cmd.SysProcAttr = &syscall.SysProcAttr{CreationFlags: windows.CREATE_NO_WINDOW}
	return cmd
}

// endChildrenOnExit puts this process in a job that its children inherit. Windows ends them when the job's
// handle closes, which it does however this process ends. Where that is refused, they run to their own end.
func endChildrenOnExit() {
	job, err := windows.CreateJobObject(nil, nil)
	if err != nil {
		return
	}
	jobLimits.BasicLimitInformation.LimitFlags = windows.JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE
	_, err = windows.SetInformationJobObject(job, windows.JobObjectExtendedLimitInformation,
		uintptr(unsafe.Pointer(&jobLimits)), uint32(unsafe.Sizeof(jobLimits)))
	if err == nil {
		_ = windows.AssignProcessToJobObject(job, windows.CurrentProcess())
	}
}

// jobLimits is passed by its address as a number, so it must not be on a stack, which may move.
var jobLimits windows.JOBOBJECT_EXTENDED_LIMIT_INFORMATION
