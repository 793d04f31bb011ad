# Pipeline variables: TRAVERSE_PACKAGE (the URL of the file that `npm pack` makes of traverse), TRAVERSE_REMOTE_URL
# and TRAVERSE_REMOTE_TEAM, and the secrets RemoteToken and RemoteKey.
trigger: [main]
pr: [main]

variables:
  ${{ if eq(variables['Build.Reason'], 'PullRequest') }}:
    selection: --affected
    # Only the main branch fills the cache.
    TRAVERSE_REMOTE_READ_ONLY: true
  ${{ else }}:
    selection: ''

jobs:
  - job: test
    pool:
      vmImage: ubuntu-latest
    strategy:
      parallel: 2
    steps:
      - checkout: self
        # --affected needs the merge base.
        fetchDepth: 0
      - task: UseDotNet@2
        inputs:
          version: 10.0.x
      - task: UseNode@1
        inputs:
          version: 22.x
      - script: npm install --global "$TRAVERSE_PACKAGE"
      - script: >-
          traverse test -p:SkipWeb=true --portable --junit results/junit.xml $(selection)
          --shard $(System.JobPositionInPhase)/$(System.TotalJobsInPhase)
        displayName: Test what the pull request affects, or everything on main
        env:
          TRAVERSE_REMOTE_TOKEN: $(RemoteToken)
          TRAVERSE_REMOTE_KEY: $(RemoteKey)
      - task: PublishTestResults@2
        condition: succeededOrFailed()
        inputs:
          testResultsFormat: JUnit
          testResultsFiles: results/junit.xml
