# Starts dist/main.cjs for one hook event where the host has only PowerShell. It takes the precautions of bin/may-i,
# which gives the reasons for them. It keeps to what Windows PowerShell 5.1 has.

$ErrorActionPreference = 'Stop'
$Started = 'may-i started:'
$Utf8 = New-Object Text.UTF8Encoding $false
$OnWindows = [IO.Path]::DirectorySeparatorChar -eq '\'
$Dist = Join-Path $env:CLAUDE_PLUGIN_ROOT 'dist'

# The folder and each one above it, by name and by where its links lead.
function Get-Ancestors([string] $Folder, [int] $Links = 0) {
  for ($at = [IO.Path]::GetFullPath($Folder); $at; $at = [IO.Path]::GetDirectoryName($at)) {
    $at.TrimEnd('\', '/')
    $item = Get-Item -Force -LiteralPath $at -ErrorAction SilentlyContinue
    if ($item -and $item.Target -and $Links -lt 16) {
      $target = [IO.Path]::Combine([IO.Path]::GetDirectoryName($at), @($item.Target)[0])
      Get-Ancestors $target ($Links + 1)
    }
  }
}

function Test-SetsHome([string] $Folder) {
  $files = 'settings.json', 'settings.local.json' | ForEach-Object { "$Folder/.claude/$_" }
  [bool] ($files | Where-Object { [IO.File]::Exists($_) -and [IO.File]::ReadAllText($_) -match '"(HOME|USERPROFILE)"|\\u00[4-7]' })
}

# The host's first folder and the repositories around it. Home is no project, nor what is above it.
function Get-Projects {
  $start = if ($env:CLAUDE_PROJECT_DIR) { $env:CLAUDE_PROJECT_DIR } else { $PWD.ProviderPath }
  $wide = @(if ($HOME -and -not (Test-SetsHome $start)) { Get-Ancestors $HOME })
  $first, $above = Get-Ancestors $start
  $linked = (Get-Item -Force -LiteralPath $start -ErrorAction SilentlyContinue).Target
  @($first) + @($linked) + @($above | Where-Object { Test-Path -LiteralPath "$_/.git" }) |
    Where-Object { $_ -and $wide -notcontains $_ }
}

function Get-Runtimes {
  $projects = @(Get-Projects)
  $absolute = if ($OnWindows) { '^[A-Za-z]:[\\/]' } else { '^/(?!proc/)' }
  $usual = "$HOME/.bun/bin", "$env:ProgramFiles/nodejs"
  $folders = @("$env:PATH".Split([IO.Path]::PathSeparator) | ForEach-Object { $_.Trim('"') }) + $usual |
    Where-Object { $_ -match $absolute -and $_ -notmatch '[\\/](shims|\.?volta)([\\/]|$)' }
  $names = if ($env:MAYI_RUNTIME -in 'node', 'bun') { $env:MAYI_RUNTIME } else { 'bun', 'node' }
  foreach ($name in $names) {
    foreach ($folder in $folders) {
      $file = if ($OnWindows) { "$folder/$name.exe" } else { "$folder/$name" }
      if (-not [IO.File]::Exists($file) -or $file -match '[\\/](node[-@])?v?1?\d\.\d[^\\/]*([\\/](bin|installation))*[\\/]node(\.exe)?$') { continue }
      if (-not (Get-Ancestors $folder | Where-Object { $projects -contains $_ })) { $file }
    }
  }
}

# The event and the reply pass as bytes, since PowerShell's own pipes would re-encode them.
function Write-Reply([string] $Text) {
  $bytes = $Utf8.GetBytes($Text)
  $output = [Console]::OpenStandardOutput()
  $output.Write($bytes, 0, $bytes.Length)
  $output.Flush()
}

# Returns only if may-i did not start.
function Invoke-Runtime([string] $Runtime, [byte[]] $Payload) {
  $info = New-Object Diagnostics.ProcessStartInfo $Runtime
  $isBun = [IO.Path]::GetFileNameWithoutExtension($Runtime) -eq 'bun'
  $info.Arguments = if ($isBun) { '--no-install ./main.cjs -- --announce hook' } else { './main.cjs --announce hook' }
  # Here Bun finds no .env, bunfig.toml or tsconfig.json of the project's. The event names the call's folder.
  $info.WorkingDirectory = $Dist
  $info.UseShellExecute = $false
  $info.RedirectStandardInput = $true
  $info.RedirectStandardOutput = $true
  $info.StandardOutputEncoding = $Utf8
  try { $process = [Diagnostics.Process]::Start($info) } catch { return }
  $reading = $process.StandardOutput.ReadToEndAsync()
  # A stub may end without reading.
  try {
    $process.StandardInput.BaseStream.Write($Payload, 0, $Payload.Length)
    $process.StandardInput.Close()
  } catch {}
  $process.WaitForExit()
  if ($reading.Result -cnotmatch "(?sm)^$Started(.*)") { return }
  Write-Reply $Matches[1]
  exit $process.ExitCode
}

function Write-Failure([string] $Problem, [string] $Text) {
  function Test-Field([string] $Name, [string] $Values) { $Text -cmatch "`"$Name`": ?`"($Values)`"" }
  $message = "may-i cannot judge anything: $Problem"
  if (Test-Field hook_event_name PreToolUse) {
    $mayLoseAsk = (Test-Field permission_mode 'bypassPermissions|auto|plan') -and
      (Test-Field tool_name 'Bash|Monitor|PowerShell|Write|Edit|NotebookEdit')
    $decision = if ($mayLoseAsk) { 'deny' } else { 'ask' }
    $specific = @{ hookEventName = 'PreToolUse'; permissionDecision = $decision; permissionDecisionReason = $message }
    $reply = @{ systemMessage = $message; hookSpecificOutput = $specific }
  } elseif (Test-Field hook_event_name SessionStart) {
    $reply = @{ systemMessage = $message }
  } elseif (Test-Field hook_event_name UserPromptExpansion) {
    $reply = @{ decision = 'block'; reason = $message }
  }
  if ($reply) { Write-Reply (ConvertTo-Json -Compress $reply) }
}

$buffer = New-Object IO.MemoryStream
[Console]::OpenStandardInput().CopyTo($buffer)
$payload = $buffer.ToArray()

if ($env:NODE_EXTRA_CA_CERTS) { $env:MAYI_EXTRA_CA_CERTS = $env:NODE_EXTRA_CA_CERTS }
Get-ChildItem Env: |
  Where-Object Name -Match '^(NODE_(EXTRA_CA_CERTS|OPTIONS|PATH|COMPILE_CACHE|V8_COVERAGE|ICU_DATA|CHANNEL_FD)|OPENSSL_CONF|BUN_(OPTIONS|INSPECT.*|RUNTIME_TRANSPILER_CACHE_PATH))$' |
  ForEach-Object { Remove-Item -LiteralPath "Env:$($_.Name)" }

$runtimes = 'Node 20 or later (nodejs.org) or Bun (bun.sh).'
$problem = "no JavaScript runtime was found outside this project. Install $runtimes"
if (-not [IO.File]::Exists("$Dist/main.cjs")) {
  $problem = 'dist/main.cjs is missing. Install may-i again.'
} else {
  foreach ($runtime in Get-Runtimes) {
    Invoke-Runtime $runtime $payload
    $problem = "$runtime ended without starting may-i. Replace it with $runtimes If it is one of these, install may-i again."
  }
}
Write-Failure $problem $Utf8.GetString($payload)
exit 0
