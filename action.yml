name: cuspid audit
description: Finds faults in fonts, font sources, SVG and CAD files, and marks them in the pull request
branding:
  icon: type
  color: blue

inputs:
  paths:
    description: Files, folders or patterns to audit, one on each line
    default: .
  baseline:
    description: An earlier JSON report. Only what it lacks is reported.
  select:
    description: The rules to run, such as "default, overlap" or "pdq"
  ignore:
    description: Rules not to run
  fail-on:
    description: The least severity that fails the job, which is error, warning or never. Without it the settings decide.
  config:
    description: The settings. Without it, the nearest cuspid.toml is read.
  artifact:
    description: The name under which the page is kept. It must differ between the jobs of one run. If it is empty, none is kept.
    default: cuspid-report
  command:
    description: A cuspid that is installed already. Without it, one is built from this action's source, and cached.

outputs:
  status:
    description: The audit's exit status. It is 0 if all is well, 1 for findings, and 2 for input that could not be read.
    value: ${{ steps.audit.outputs.status }}
  page:
    description: The path of the HTML report
    value: ${{ steps.audit.outputs.page }}

runs:
  using: composite
  steps:
    # An action's source lies outside the workspace, where hashFiles does not look.
    - id: source
      if: inputs.command == ''
      shell: bash
      run: |
        cd "$GITHUB_ACTION_PATH"
        hash=$(find Cargo.* build.rs src docs/rules -type f -print0 | sort -z | xargs -0 cat | git hash-object --stdin)
        echo "hash=$hash" >>"$GITHUB_OUTPUT"

    - id: cache
      if: inputs.command == ''
      uses: actions/cache/restore@v6
      with:
        path: ${{ runner.temp }}/cuspid-build
        key: cuspid-${{ runner.os }}-${{ runner.arch }}-${{ steps.source.outputs.hash }}

    - if: inputs.command == '' && steps.cache.outputs.cache-hit != 'true'
      shell: bash
      run: cd "$GITHUB_ACTION_PATH" && cargo install --locked --path . --root "$RUNNER_TEMP/cuspid-build"

    # Saved now, since a job that has findings fails, and would then save nothing.
    - if: inputs.command == '' && steps.cache.outputs.cache-hit != 'true'
      uses: actions/cache/save@v6
      with:
        path: ${{ runner.temp }}/cuspid-build
        key: ${{ steps.cache.outputs.cache-primary-key }}

    - id: audit
      shell: bash
      run: bash "$GITHUB_ACTION_PATH/action/audit.sh"
      env:
        CUSPID: ${{ inputs.command || format('{0}/cuspid-build/bin/cuspid', runner.temp) }}
        INPUT_PATHS: ${{ inputs.paths }}
        INPUT_BASELINE: ${{ inputs.baseline }}
        INPUT_SELECT: ${{ inputs.select }}
        INPUT_IGNORE: ${{ inputs.ignore }}
        INPUT_FAIL_ON: ${{ inputs.fail-on }}
        INPUT_CONFIG: ${{ inputs.config }}

    - if: inputs.artifact != '' && steps.audit.outputs.page != ''
      uses: actions/upload-artifact@v7
      with:
        name: ${{ inputs.artifact }}
        path: ${{ steps.audit.outputs.page }}

    - if: steps.audit.outputs.status != '0'
      shell: bash
      run: exit "$STATUS"
      env:
        STATUS: ${{ steps.audit.outputs.status }}
