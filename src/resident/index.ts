// The entry of dist/resident.cjs. The resident is a may-i that stays running, so that a hook call starts no runtime.
//
// The launcher writes the call into a file in the resident's folder, rings through one fifo and waits on another.
// Creating the file is the lock, so there is one caller at a time, and any other soon starts a fresh process.
//
// The invariant: whatever goes wrong, the resident ends. That closes the fifo, and the launcher, which still has the
// event, gives it to a fresh process. A folder serves one resident only, so no answer can reach a later caller.
//
// Example: `git status` is judged in a fresh process, which starts a resident. The next call is answered by the
// resident. If it is killed after logging that call, a fresh process answers it, and finds it already logged.

export { serve } from "./serve.ts";
export { startResident } from "./start.ts";
