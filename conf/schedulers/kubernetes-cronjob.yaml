# Trains the reduced reproduction afresh, at most six hours a night, and compares each finished one
# with a baseline. The volume holds the unpacked release in ensgd/, the data and the results.
apiVersion: batch/v1
kind: CronJob
metadata:
  name: ensgd-reproduce
spec:
  schedule: "0 22 * * *"
  concurrencyPolicy: Forbid
  jobTemplate:
    spec:
      # Any failure fails the Job. One that only ran out of time succeeds, and the next goes on.
      backoffLimit: 0
      template:
        spec:
          restartPolicy: Never
          terminationGracePeriodSeconds: 120   # SIGTERM makes running trials checkpoint
          containers:
            - name: reproduce
              image: eclipse-temurin:17-jdk
              command: [/srv/ensgd/ensgd/jobs/reproduce]
              args:
                - --budget=reduced
                - --fresh
                - --max-time=6h
                - --max-time-ok
                - --out=/srv/ensgd/checks
                - --baseline=/srv/ensgd/baseline
              env:
                - {name: ENSGD_DATA, value: /srv/ensgd/data}
                - {name: ENSGD_CACHE, value: /srv/ensgd/cache}
                - {name: ENSGD_JAVA_OPTS, value: -Xmx6g}
              resources:
                requests: {cpu: "8", memory: 8Gi}
                limits: {cpu: "8", memory: 8Gi}
              volumeMounts:
                - {name: ensgd, mountPath: /srv/ensgd}
          volumes:
            - name: ensgd
              persistentVolumeClaim: {claimName: ensgd}
