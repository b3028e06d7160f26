"""The views and routes for signing in and out, and for changing and resetting a password."""

from hashlib import sha256
from typing import Any

from axes.utils import reset as lift_lockout
from django.conf import settings
from django.contrib import messages
from django.contrib.auth import views
from django.contrib.messages.views import SuccessMessageMixin
from django.core.cache import cache
from django.http import Http404, HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import redirect
from django.urls import path, reverse, reverse_lazy
from django.utils.translation import gettext_lazy as _

from records.access import viewer_of

# So that nobody can fill a cataloguer's mailbox.
_SECONDS_BETWEEN_MAILS = 300


class SignInView(views.LoginView):
    """The sign-in page. It offers a password reset only if the site can send mail."""

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        # Django's view would call the site by its host.
        own = {"can_mail": bool(settings.EMAIL_HOST), "site_name": settings.SITE_NAME}
        return super().get_context_data(**kwargs) | own

    def get_success_url(self) -> str:
        """Lead staff to their start page, unless they came from a page other than the home page."""
        url = super().get_success_url()
        is_staff = viewer_of(self.request.user).is_staff
        return reverse("start") if is_staff and url == reverse("home") else url


class ChangePasswordView(SuccessMessageMixin, views.PasswordChangeView):  # type: ignore[type-arg]
    """The page on which a signed-in user changes their password."""

    template_name = "registration/change_password.html"
    success_url = reverse_lazy("home")
    success_message = _("Your password is changed.")


class RequestResetView(views.PasswordResetView):
    """The page that mails a link for resetting a password. Without mail it is a 404."""

    template_name = "registration/request_reset.html"
    subject_template_name = "registration/mail_subject.txt"
    email_template_name = "registration/mail.txt"
    success_url = reverse_lazy("login")

    def dispatch(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
        if not settings.EMAIL_HOST:
            raise Http404
        return super().dispatch(request, *args, **kwargs)

    def form_valid(self, form: Any) -> HttpResponse:
        """Send the mail, and answer alike whether or not the address has an account."""
        messages.info(
            self.request,
            _("If an account has this address, a mail with a link is on its way to it."),
        )
        address = form.cleaned_data["email"].casefold()
        if not cache.add(sha256(address.encode()).hexdigest(), True, _SECONDS_BETWEEN_MAILS):
            return redirect("login")
        self.extra_email_context = {
            "site_name": settings.SITE_NAME,
            "site_url": settings.SITE_URL or self.request.build_absolute_uri("/").rstrip("/"),
        }
        return super().form_valid(form)


class SetPasswordView(SuccessMessageMixin, views.PasswordResetConfirmView):  # type: ignore[type-arg]
    """The page behind a reset link. It sets a new password and lifts any lockout."""

    template_name = "registration/change_password.html"
    success_url = reverse_lazy("login")
    success_message = _("Your password is changed.")

    def form_valid(self, form: Any) -> HttpResponse:
        lift_lockout(username=form.user.get_username())
        return super().form_valid(form)


urlpatterns = [
    path("login/", SignInView.as_view(), name="login"),
    path("logout/", views.LogoutView.as_view(), name="logout"),
    path("password/", ChangePasswordView.as_view(), name="password_change"),
    path("reset/", RequestResetView.as_view(), name="password_reset"),
    path("reset/<uidb64>/<token>/", SetPasswordView.as_view(), name="password_reset_confirm"),
]
