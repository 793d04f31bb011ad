<SdkResolver>
  <Path>../../TraverseWorker.dll</Path>
  <ResolvableSdkPattern>(?i)^Microsoft\.Build\.Traversal$</ResolvableSdkPattern>
</SdkResolver>
