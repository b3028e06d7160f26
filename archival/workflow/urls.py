"""URLs of the start page for staff, the review, the annual report and the help page."""

from django.urls import path, re_path

from archival.workflow import report_views, review_views, start

urlpatterns = [
    path("work/", start.start, name="start"),
    path("work/review/", review_views.review_queue, name="review-queue"),
    path("work/report/", report_views.annual_report, name="annual-report"),
    re_path(
        r"^work/report\.(?P<extension>xlsx|csv)$", report_views.report_sheet, name="report-sheet"
    ),
    path("help/", start.help_page, name="help"),
    path("records/<sys:number>/hand-in/", review_views.hand_in, name="hand-in"),
    path("records/<sys:number>/send-back/", review_views.send_back, name="send-back"),
    path("records/<sys:number>/publish/", review_views.publish, name="publish"),
]
